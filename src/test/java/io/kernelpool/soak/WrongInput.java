package io.kernelpool.soak;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.support.Events;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** Spoils a slice with wrong times and prices, each of which the slice itself goes on to refute. */
record WrongInput(List<Input> slice, Random random) {
  private static final long LEAP = Duration.ofDays(1).toMillis();

  /** How many times of its own a series needs before its usual step is known. */
  private static final int KNOWN = 3;

  /** Returns the inputs that leap, which it has added. */
  List<Input> spoil() {
    List<Input> leaps = new ArrayList<>();
    for (String series : List.of("fx/a", "cross/b")) {
      somewhere(series, InputKind.RATES)
          .ifPresent(at -> slice.add(at, spiked((Tick) slice.get(at - 1))));
    }
    for (String series : List.of("lone/a", "team/b", "fx/a", "cross/a")) {
      for (InputKind kind :
          series.startsWith("lone") || series.startsWith("team")
              ? List.of(InputKind.FORECASTS, InputKind.OUTCOMES)
              : List.of(InputKind.RATES)) {
        somewhere(series, kind)
            .ifPresent(
                at -> {
                  leaps.add(leaping(slice.get(at - 1)));
                  slice.add(at, leaps.get(leaps.size() - 1));
                });
      }
    }
    return leaps;
  }

  /** A place just after an input of a series, which has had some before and has a later one. */
  private Optional<Integer> somewhere(String series, InputKind kind) {
    List<Integer> own =
        IntStream.range(0, slice.size())
            .filter(
                at -> slice.get(at).series().equals(series) && InputKind.of(slice.get(at)) == kind)
            .boxed()
            .toList();
    List<Long> times = own.stream().map(at -> slice.get(at).time()).distinct().toList();
    List<Integer> fit =
        own.stream()
            .filter(
                at ->
                    times.indexOf(slice.get(at).time()) >= KNOWN - 1
                        && times.indexOf(slice.get(at).time()) < times.size() - 1)
            .toList();
    return fit.isEmpty() ? Optional.empty() : Optional.of(fit.get(random.nextInt(fit.size())) + 1);
  }

  private static Tick spiked(Tick tick) {
    return new Tick(tick.series(), tick.time(), 2 * tick.price(), false, Events.HERE);
  }

  private static Input leaping(Input input) {
    long time = input.time() + LEAP;
    if (input instanceof Forecast each) {
      return new Forecast(
          each.series(),
          each.target(),
          each.horizon(),
          each.member(),
          time,
          true,
          each.distribution(),
          Events.HERE);
    }
    return input instanceof Outcome each
        ? new Outcome(each.series(), each.target(), null, time, each.value(), Events.HERE)
        : new Tick(input.series(), time, ((Tick) input).price(), false, Events.HERE);
  }
}
