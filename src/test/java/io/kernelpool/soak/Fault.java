package io.kernelpool.soak;

import io.kernelpool.support.Node;
import io.kernelpool.support.TransactionLogTail;
import java.time.Duration;
import java.util.Random;

/** Something that goes wrong while a slice of the workload is being processed. */
enum Fault {
  /** Aimed between a transaction's decision and its markers. */
  KILL_BROKER_IN_A_COMMIT {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      try (TransactionLogTail log = new TransactionLogTail(fleet.hostFolder())) {
        send.run();
        log.awaitMidCommit(Duration.ofSeconds(3));
        fleet.host().kill();
        boolean hit = log.isMidCommit();
        fleet.host().start();
        return hit ? "in mid-commit" : "between commits";
      }
    }
  },
  KILL_BROKER_TWICE {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      String first = KILL_BROKER_IN_A_COMMIT.strike(fleet, send, random);
      int millis = sleep(random, 2000, 12_000);
      fleet.host().kill();
      fleet.host().start();
      return first + ", and " + millis + " ms into its start";
    }
  },
  STOP_BROKER {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      send.run();
      int millis = sleep(random, 0, 300);
      fleet.host().close();
      fleet.host().start();
      return "after " + millis + " ms";
    }
  },
  PAUSE_BROKER {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      send.run();
      fleet.host().pause();
      int millis = sleep(random, 2000, LONGEST_PAUSE);
      fleet.host().resume();
      return "for " + millis + " ms";
    }
  },
  /** The commit that was on its way meets a transaction that has timed out. */
  PAUSE_BROKER_PAST_A_TRANSACTION {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      anyGuest(fleet, random);
      send.run();
      sleep(random, 0, 300);
      fleet.host().pause();
      int millis = sleep(random, Workload.TRANSACTION_MILLIS, LONGEST_PAUSE);
      fleet.host().resume();
      return "for " + millis + " ms";
    }
  },
  JOIN {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      if (fleet.isFull()) {
        fleet.leave(anyGuest(fleet, random));
      }
      fleet.join();
      int millis = sleep(random, 2000, 8000);
      send.run();
      return millis + " ms before the slice";
    }
  },
  LEAVE {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      Fleet.Guest guest = anyGuest(fleet, random);
      send.run();
      int millis = sleep(random, 0, 2500);
      fleet.leave(guest);
      return "after " + millis + " ms";
    }
  },
  /** Partitions come back to an instance that had them, after longer than it keeps a note of. */
  LEAVE_AFTER_A_LULL {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      fleet.guests().forEach(fleet::leave);
      Fleet.Guest guest = anyGuest(fleet, random);
      Thread.sleep(LULL_MILLIS);
      send.run();
      int millis = sleep(random, 1000, 2500);
      fleet.leave(guest);
      return "after " + millis + " ms";
    }
  },
  KILL_GUEST {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      Fleet.Guest guest = anyGuest(fleet, random);
      send.run();
      int millis = sleep(random, 0, 600);
      boolean diskLost = random.nextInt(3) == 0;
      fleet.kill(guest, diskLost);
      if (random.nextBoolean()) {
        fleet.join();
      }
      return "after " + millis + " ms" + (diskLost ? ", with its disk" : "");
    }
  },
  /** The longer pauses outlast its session and its transaction, so it wakes as a zombie. */
  PAUSE_GUEST {
    @Override
    String strike(Fleet fleet, Runnable send, Random random) throws Exception {
      Node guest = anyGuest(fleet, random).node();
      boolean first = random.nextBoolean();
      if (!first) {
        send.run();
      }
      guest.pause();
      if (first) {
        send.run();
      }
      int millis = sleep(random, 2000, LONGEST_PAUSE);
      guest.resume();
      return (first ? "before" : "after") + " the slice, for " + millis + " ms";
    }
  };

  private static final int LONGEST_PAUSE = 18_000;

  /** A calm group stays on a partition's list of those that wait for 30 s. */
  private static final int LULL_MILLIS = 30_000;

  /** Has the slice sent at some point, and says what it did. The host is running afterwards. */
  abstract String strike(Fleet fleet, Runnable send, Random random) throws Exception;

  private static int sleep(Random random, int least, int most) throws InterruptedException {
    int millis = random.nextInt(least, most);
    Thread.sleep(millis);
    return millis;
  }

  private static Fleet.Guest anyGuest(Fleet fleet, Random random) throws Exception {
    if (fleet.guests().isEmpty()) {
      fleet.join();
    }
    fleet.awaitReady();
    return fleet.guests().get(random.nextInt(fleet.guests().size()));
  }
}
