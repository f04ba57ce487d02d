package io.kernelpool.engine;

import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.open.PendingPrices;
import io.kernelpool.engine.state.open.PendingPrices.Queued;
import io.kernelpool.price.calendar.BarCalendar;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Basket;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.LatestTick;
import io.kernelpool.price.feed.Screen;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Derives the steps of a group's baskets from their legs', as those leave the queue. A basket keeps
 * only what any price series does: its latest tick, and its feed.
 */
final class BasketSteps {
  /** The serial number of a step that was never in the queue. */
  private static final long DERIVED = -1;

  /** A leg is reported as missing once another series of its group has had this many bars. */
  private static final int PATIENCE = 3;

  private final GroupState group;
  private final PendingPrices pending;
  private final EngineSetup setup;
  private final List<Basket> baskets;

  BasketSteps(GroupState group, EngineSetup setup) {
    this.group = group;
    this.setup = setup;
    pending = group.prices();
    Settings settings = setup.settings();
    baskets =
        Lists.filter(
            settings.baskets().all(), each -> settings.groupOf(each.name()).equals(group.id()));
  }

  static boolean isDerived(Queued queued) {
    return queued.serial() == DERIVED;
  }

  /** With no bars, a basket's legs that share a time come one by one. Whether some are still to. */
  boolean awaitsLegs(List<Queued> together) {
    for (Basket basket : baskets) {
      Map<String, BarStep> legs = legsAmong(together, basket);
      if (!legs.isEmpty()
          && legs.size() < basket.legs().size()
          && setup.settings().of(basket.name()).get(BAR).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Some steps that share their time and kind, and then the baskets'. It changes nothing. */
  List<Queued> including(List<Queued> together) {
    if (baskets.isEmpty()) {
      return together;
    }
    List<Queued> all = new ArrayList<>(together);
    for (Basket basket : baskets) {
      BarStep step = stepOf(basket, legsAmong(together, basket));
      if (step != null) {
        all.add(new Queued(DERIVED, together.get(together.size() - 1).since(), step));
      }
    }
    return all;
  }

  /** Notes that a basket has taken a step. A bar that resumes closes the gap before it. */
  void keep(BarStep step, long now) {
    String name = step.tick().series();
    pending.setLatestTick(name, new LatestTick(step.tick(), null, step.time(), Screen.NEW));
    group.series(name).setLastEventAt(now);
  }

  /** Reports the legs that have no price, though a series that takes a step has had several. */
  void reportMissingLegs(Queued queued) {
    Feed feed = baskets.isEmpty() ? null : feed(queued.series());
    if (feed != null && feed.position() >= PATIENCE) {
      reportMissingLegs();
    }
  }

  void reportMissingLegs() {
    for (Basket basket : baskets) {
      for (String leg : basket.legs()) {
        if (!pending.series().contains(leg)) {
          setup.caution(
              "the basket "
                  + basket.name()
                  + " can't start, as its leg "
                  + leg
                  + " has had no price");
        }
      }
    }
  }

  private static Map<String, BarStep> legsAmong(List<Queued> together, Basket basket) {
    Map<String, BarStep> legs = new LinkedHashMap<>();
    together.stream()
        .filter(each -> basket.legs().contains(each.series()))
        .forEach(each -> legs.put(each.series(), each.step()));
    return legs;
  }

  private @Nullable BarStep stepOf(Basket basket, Map<String, BarStep> legs) {
    if (legs.isEmpty()) {
      return null;
    }
    BarStep first = legs.values().iterator().next();
    boolean closes = first.kind() == BarStep.Kind.CLOSED;
    LatestTick latest = pending.latestTick(basket.name());
    double rate =
        basket.rate(
            leg ->
                closes && legs.containsKey(leg)
                    ? requireNonNull(legs.get(leg)).tick().price()
                    : lastClose(leg));
    if (Double.isNaN(rate) || (latest != null && first.time() <= latest.closedUntil())) {
      return null;
    }
    if (rate < Double.MIN_NORMAL || Double.isInfinite(rate)) {
      setup.caution(
          "the basket "
              + basket.name()
              + " has a rate that no number can hold; scale its weights down");
      return null;
    }
    BarCalendar calendar = setup.settings().pricesOf(basket.name()).calendar();
    if (!closes
        && (latest == null
            || calendar == null
            || calendar.barFrom(latest.closedUntil()).end() >= first.bar().end())) {
      return null;
    }
    boolean afterGap = legs.values().stream().anyMatch(step -> step.tick().afterGap());
    Tick tick = new Tick(basket.name(), first.tick().time(), rate, afterGap, first.tick().origin());
    return new BarStep(
        first.kind(),
        first.bar(),
        first.tick().timesAhead() == null
            ? tick
            : tick.knowing(timesAhead(basket, legs, first.time())));
  }

  private double lastClose(String leg) {
    Feed feed = feed(leg);
    return feed == null ? Double.NaN : feed.lastPrice();
  }

  private @Nullable Feed feed(String series) {
    return pending.series().contains(series) ? group.series(series).feed().get(series) : null;
  }

  /** A basket has a price whenever any leg has. */
  private List<Long> timesAhead(Basket basket, Map<String, BarStep> legs, long time) {
    SortedSet<Long> times = new TreeSet<>();
    legs.values()
        .forEach(step -> times.addAll(requireNonNullElse(step.tick().timesAhead(), List.of())));
    for (String leg : basket.legs()) {
      LatestTick latest = pending.latestTick(leg);
      if (latest != null) {
        times.add(latest.last().time());
        times.addAll(requireNonNullElse(latest.last().timesAhead(), List.of()));
      }
    }
    return List.copyOf(times.tailSet(time + 1));
  }
}
