package io.kernelpool.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Tick;
import io.kernelpool.support.Events;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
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
      parcels.add(group, input, Parcels.packed(input), time);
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
  void aRecordHoldsOneRoundAndEachMemberOnce() {
    List<Integer> sizes = new ArrayList<>();
    Parcels parcels = new Parcels(parcel -> sizes.add(Parcels.unpack(parcel.value()).size()));
    Stream.of(
            Events.forecast("t1", "a", 0, Sample.point(0)),
            Events.forecast("t1", "b", 0, Sample.point(0)),
            Events.outcome("t1", 1, 0),
            Events.outcome("t1", 2, 1),
            Events.forecast("t2", "a", 3, Sample.point(0)),
            Events.forecast("t2", "b", 3, Sample.point(0)),
            Events.forecast("t2", "a", 4, Sample.point(0)),
            Events.forecast("t3", "b", 5, Sample.point(0)),
            Events.outcome("t2", 6, 0))
        .forEach(input -> parcels.add("group", input, Parcels.packed(input), 0));
    parcels.sendAll();
    assertThat(sizes).containsExactly(3, 1, 2, 1, 1, 1);
  }

  /** A version, then for each price: its tag, series, time, rate, gap flag and origin. */
  @Test
  void recordsOfBothReleasedVersionsAreRead() {
    String price = "74" + "0270" + "0a" + "000000000000f83f" + "00" + "010272000e";
    Tick tick = new Tick("p", 5, 1.5, false, new Origin.Topic("r", 0, 7));
    assertThat(Parcels.unpack(HexFormat.of().parseHex("01" + price))).containsExactly(tick);
    assertThat(Parcels.unpack(HexFormat.of().parseHex("02" + price + price)))
        .containsExactly(tick, tick);
  }
}
