package io.kernelpool.engine;

import static io.kernelpool.pool.round.PoolSettings.GRACE;
import static io.kernelpool.price.calendar.PriceSettings.BAR;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.rounds.Verdict;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.InputClock;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.engine.timers.WallClockWaits;
import java.time.Duration;
import java.util.function.ObjLongConsumer;

/**
 * Keeps one wrong time from carrying a group's clock off. An input that leaps ahead of the others
 * of its kind waits, as if it had not come yet, and those after it decide:
 *
 * <ul>
 *   <li>One that is nearer to it than to where it leapt from bears it out, as after a gap.
 *   <li>If its series goes on from its own time instead, it is rejected.
 *   <li>If none comes, it counts after a short wait; but not before the wall clock has reached it.
 * </ul>
 *
 * <p>Input in time order therefore keeps its order, and none of it is rejected.
 *
 * @param next takes what is let through, and the wall-clock time
 */
record Leaps(
    GroupState group,
    WallClockWaits waits,
    Settings settings,
    StepRunner steps,
    ObjLongConsumer<Input> next) {
  /** One straggler proves little, so it takes two, or one and then silence. */
  private static final int DENIALS = 2;

  /** Input that resumes after a gap is held up by no more than this, however long its grace. */
  private static final long LONGEST_WAIT_MILLIS = 5000;

  /**
   * From trials: a shorter stride is no leap, or only if it lands ahead of the wall clock or skips
   * bars.
   */
  private static final long LEAST_MILLIS = 150_000;

  /** From trials: clocks differ by less than this. */
  private static final long LEAST_AHEAD_MILLIS = 10_000;

  void accept(Input input, long now) {
    InputKind kind = InputKind.of(input);
    InputClock clock = group.clock(kind);
    InputClock.Leap leap = clock.leap();
    if (leap != null) {
      witness(kind, leap, input, now);
    } else if (!isLeap(clock, input, now)) {
      pass(kind, input, now);
    } else if (steps.judge(input, parts -> parts.admission().judgeFit(input)) == Verdict.TAKEN) {
      hold(kind, new InputClock.Leap(input, 0, clock.reached()), now);
    }
  }

  private boolean isLeap(InputClock clock, Input input, long now) {
    if (!clock.hasStarted()) {
      // A first price brings no result, so holding it costs a feed that is always ahead nothing.
      return input instanceof Tick
          && !group.prices().series().contains(input.series())
          && isAhead(input, now)
          && input.time() - now > LEAST_MILLIS;
    }
    if (!clock.isLeapTo(input.time(), now, LEAST_AHEAD_MILLIS)) {
      return false;
    }
    boolean early = outrunsTheClock(clock, input, now);
    double bars =
        input instanceof Tick
            ? InputClock.LEAP
                * settings.of(input.series()).get(BAR).map(Duration::toMillis).orElse(0L)
            : 0;
    if (clock.strides() == 0) {
      return (early || bars > 0) && clock.isLeapTo(input.time(), now, Math.max(bars, LEAST_MILLIS));
    }
    return early
        || clock.isLeapTo(
            input.time(), now, bars > 0 ? Math.min(bars, LEAST_MILLIS) : LEAST_MILLIS);
  }

  /** The wall clock says nothing of a replay that was ahead of it already. */
  private static boolean outrunsTheClock(InputClock clock, Input input, long now) {
    return clock.hasStarted()
        && isAhead(input, now)
        && (clock.lead() <= LEAST_MILLIS || clock.paced());
  }

  /** Nothing gets this far if it is a day ahead of a real clock, so such a clock is a test's. */
  private static boolean isAhead(Input input, long now) {
    long lead = input.time() - now;
    return lead > LEAST_AHEAD_MILLIS && lead <= Limits.AHEAD_OF_CLOCK.toMillis();
  }

  private void witness(InputKind kind, InputClock.Leap leap, Input input, long now) {
    Input held = leap.input();
    InputClock clock = group.clock(kind);
    long from = clock.hasStarted() ? clock.reached() : now;
    if (input.time() >= held.time()) {
      if (!repeats(input, held)) {
        release(kind, held, now);
        accept(input, now);
      }
    } else if (input.time() - from > held.time() - input.time()) {
      pass(kind, input, now);
      release(kind, held, now);
    } else if (outrunsTheClock(clock, input, now) && isLeap(clock, input, now)) {
      // Only one can wait, and a smaller leap does not bear out a larger.
      reject(kind, held, clock.reached());
      accept(input, now);
    } else if (!denies(input, leap)) {
      pass(kind, input, now);
    } else {
      if (leap.denials() + 1 < DENIALS) {
        hold(kind, new InputClock.Leap(held, leap.denials() + 1, input.time()), now);
      } else {
        reject(kind, held, input.time());
      }
      pass(kind, input, now);
    }
  }

  private static boolean repeats(Input input, Input held) {
    if (input instanceof Event event && held instanceof Event other) {
      return event.series().equals(other.series())
          && event.target().equals(other.target())
          && InputCodecs.fingerprint(event) == InputCodecs.fingerprint(other);
    }
    return input instanceof Tick tick && held instanceof Tick other && tick.repeats(other);
  }

  /** A forecast for a round that is open already may be a straggler, and says nothing. */
  private boolean denies(Input input, InputClock.Leap leap) {
    return input.series().equals(leap.input().series())
        && input.time() > leap.deniedThrough()
        && !(input instanceof Forecast forecast
            && group.rounds().get(OpenRound.Key.of(forecast)) != null);
  }

  private void pass(InputKind kind, Input input, long now) {
    InputClock clock = group.clock(kind);
    long serial = group.counters().nextSerial();
    if (input.time() > clock.reached()) {
      group.setClock(kind, clock.after(input.time(), now));
    }
    next.accept(input, now);
    // An earlier input says how disordered the feed is only if it was kept, and so is being saved.
    if (input.time() < clock.reached() && group.counters().nextSerial() != serial) {
      group.restore(kind, group.clock(kind).after(input.time(), now));
    }
  }

  private void hold(InputKind kind, InputClock.Leap leap, long now) {
    steps.run(
        leap.input(),
        parts -> {
          parts.series().state().setLastEventAt(now);
          group.setClock(kind, group.clock(kind).holding(leap));
        });
    await(kind, leap, now);
  }

  private void await(InputKind kind, InputClock.Leap leap, long now) {
    Input held = leap.input();
    InputClock clock = group.clock(kind);
    long grace = settings.of(held.series()).get(GRACE).toMillis();
    long due = now + Math.min(grace, LONGEST_WAIT_MILLIS);
    if (leap.denials() == 0 && outrunsTheClock(clock, held, now)) {
      // A feed that is always ahead of the clock keeps its lead.
      due = Math.max(due, held.time() - Math.max(0, clock.lead()));
    }
    waits.leaps().set(kind, due);
    if (kind == InputKind.FORECASTS) {
      waits.forecastArrived(now + grace);
    }
  }

  /** Decides on an input for which the wait is over. */
  void endWait(InputKind kind, long now) {
    InputClock.Leap leap = group.clock(kind).leap();
    if (leap == null) {
      waits.leaps().set(kind, DueQueue.NEVER);
    } else if (leap.denials() > 0) {
      reject(kind, leap.input(), leap.deniedThrough());
    } else {
      release(kind, leap.input(), now);
    }
  }

  /** Ends a wait that has only moments to run, and returns whether there was one. */
  boolean endShortWait(InputKind kind, long now) {
    boolean ends = waits.leaps().dueOf(kind) <= now + LONGEST_WAIT_MILLIS;
    if (ends) {
      endWait(kind, now);
    }
    return ends;
  }

  private void release(InputKind kind, Input held, long now) {
    waits.leaps().set(kind, DueQueue.NEVER);
    // A step of its own, so that a failure on the input can't put it back.
    steps.run(
        held,
        parts -> group.setClock(kind, group.clock(kind).holding(null).after(held.time(), now)));
    next.accept(held, now);
  }

  private void reject(InputKind kind, Input held, long wentOnAt) {
    waits.leaps().set(kind, DueQueue.NEVER);
    steps.run(
        held,
        parts -> {
          group.setClock(kind, group.clock(kind).holding(null));
          parts
              .series()
              .reject(
                  held,
                  Reason.INVALID.because(
                      InputKind.of(held).timeField(),
                      Times.format(held.time())
                          + " leaps ahead of its series, which went on at "
                          + Times.format(wentOnAt)));
        });
  }

  /** Restarts the waits that a crash or a rebalance forgot. */
  void resume(long now) {
    for (InputKind kind : InputKind.values()) {
      InputClock.Leap leap = group.clock(kind).leap();
      if (leap != null) {
        await(kind, leap, now);
      }
    }
  }
}
