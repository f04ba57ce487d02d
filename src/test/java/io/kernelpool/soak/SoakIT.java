package io.kernelpool.soak;

import io.kernelpool.support.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Instances and the built-in broker under faults, against the backtest. A seed picks the workload
 * and the faults; the processes' own timing is left to chance. The manual's page on the code says
 * how to replay a run, whose folder is kept if it fails.
 */
class SoakIT {
  private static final Path JAR =
      Path.of(System.getProperty("soak.jar", Node.BUILT.toString())).toAbsolutePath();

  /** Dealt out in a new order again and again, so that a run meets each kind. */
  private static final List<Fault> DECK = new ArrayList<>(List.of(Fault.values()));

  static {
    DECK.add(Fault.KILL_BROKER_IN_A_COMMIT);
  }

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @Test
  void aShortRunSurvivesAHandoverAndKills() throws Exception {
    List<Fault> schedule =
        Arrays.stream(
                System.getProperty(
                        "soak.schedule",
                        "LEAVE_AFTER_A_LULL,KILL_BROKER_IN_A_COMMIT,KILL_BROKER_IN_A_COMMIT")
                    .split(","))
            .map(Fault::valueOf)
            .toList();
    new Soak(seeds().findFirst().orElseThrow(), schedule).run(JAR, folder);
  }

  static LongStream seeds() {
    return Arrays.stream(System.getProperty("soak.seeds", "1,2,3,4,5").split(","))
        .mapToLong(Long::parseLong);
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("seeds")
  void aLongRunSurvivesEveryFault(long seed) throws Exception {
    int faults = Integer.getInteger("soak.faults", 30);
    Random random = new Random(seed);
    List<Fault> schedule = new ArrayList<>();
    while (schedule.size() < faults) {
      List<Fault> hand = new ArrayList<>(DECK);
      Collections.shuffle(hand, random);
      schedule.addAll(hand);
    }
    new Soak(seed, schedule.subList(0, faults)).run(JAR, folder);
  }
}
