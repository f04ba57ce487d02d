package io.kernelpool.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.distribution.Sample;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Input;
import io.kernelpool.event.Tick;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.support.Events;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ParcelsTest {
  @Test
  void everyInputArrivesOnceAndInItsGroupsOrder() {
    Random random = new Random(1);
    Map<String, List<Long>> sent = new HashMap<>();
    Map<String, List<Long>> arrived = new HashMap<>();
    List<Integer> sizes = new ArrayList<>();
    Parcels parcels =
        new Parcels(
            parcel -> {
              List<Input> inputs = Parcels.unpack(parcel.value());
              sizes.add(inputs.size());
              assertThat(inputs.size() == 1 || parcel.value().length <= 8193).isTrue();
              inputs.forEach(
                  input ->
                      arrived
                          .computeIfAbsent(parcel.key(), key -> new ArrayList<>())
                          .add(input.time()));
            });
    for (long time = 0; time < 150_000; time++) {
      String group = "g" + (random.nextBoolean() ? 0 : random.nextInt(2000));
      Input input =
          random.nextInt(200) == 0
              ? new Forecast(
                  group,
                  "t",
                  1,
                  "m",
                  time,
                  true,
                  Sample.of(new double[1 + random.nextInt(2000)]),
                  Events.HERE)
              : new Tick(group, time, 1.5, false, Events.HERE);
      sent.computeIfAbsent(group, key -> new ArrayList<>()).add(time);
      parcels.add(group, Parcels.packed(input), time);
    }
    assertThat(arrived.size())
        .as("groups sent on before the commit, to bound memory")
        .isGreaterThan(1900);
    parcels.sendAll();
    assertThat(arrived).isEqualTo(sent);
    assertThat(sizes)
        .contains(1, Parcels.MOST_INPUTS)
        .allMatch(size -> size <= Parcels.MOST_INPUTS);
  }

  @Test
  void aRecordOfVersionOneIsAParcelOfOneInput() {
    Tick tick = new Tick("pair", 5, 1.5, false, Events.HERE);
    assertThat(Parcels.unpack(EventCodecs.INPUT.encode(tick, 1))).containsExactly(tick);
  }
}
