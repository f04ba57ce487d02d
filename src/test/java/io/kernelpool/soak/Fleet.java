package io.kernelpool.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** The host, which has the built-in broker, and the guests that come and go beside it. */
final class Fleet implements AutoCloseable {
  private static final int MOST_GUESTS = 2;

  private final Path jar;
  private final Path folder;
  private final Kafka kafka;
  private final String[] pool;
  private final Node host;
  private final List<Guest> guests = new ArrayList<>();

  /**
   * An instance that is running.
   *
   * @param folder which it may have had before
   * @param logFrom where this run's part of its log begins
   */
  record Guest(Path folder, Node node, int logFrom) {
    boolean hasBeenReady() throws IOException {
      return node.log().indexOf("ready: ", logFrom) >= 0;
    }
  }

  Fleet(Path jar, Path folder, String settings) throws IOException {
    this.jar = jar;
    this.folder = folder;
    int port = Node.freePort();
    kafka = new Kafka("127.0.0.1:" + port, Topics.DEFAULT_PREFIX);
    Path config = Files.writeString(folder.resolve("settings.yaml"), settings);
    pool = new String[] {"--config", config.toString(), "--windows", "" + Workload.WINDOW};
    String[] flags =
        Stream.concat(Stream.of(pool), Stream.of("--broker-port", "" + port))
            .toArray(String[]::new);
    host = Node.shortLived(jar, hostFolder(), flags);
  }

  Kafka kafka() {
    return kafka;
  }

  Node host() {
    return host;
  }

  Path hostFolder() {
    return folder.resolve("host");
  }

  List<Guest> guests() {
    return List.copyOf(guests);
  }

  boolean isFull() {
    return guests.size() == MOST_GUESTS;
  }

  Guest join() throws IOException {
    Path own =
        Stream.iterate(1, number -> number + 1)
            .map(number -> folder.resolve("guest-" + number))
            .filter(free -> guests.stream().noneMatch(guest -> guest.folder.equals(free)))
            .findFirst()
            .orElseThrow();
    Path log = own.resolve("log");
    int logFrom = Files.exists(log) ? Files.readString(log).length() : 0;
    Guest guest = new Guest(own, Node.shortLived(jar, own, kafka.flags(pool)), logFrom);
    guests.add(guest);
    return guest;
  }

  void leave(Guest guest) {
    guests.remove(guest);
    guest.node.close();
  }

  void kill(Guest guest, boolean withItsDisk) throws IOException {
    guests.remove(guest);
    guest.node.kill();
    if (withItsDisk) {
      PathUtils.deleteDirectory(guest.folder.resolve("data"));
    }
  }

  /**
   * The check at start gives up on a cluster that does not answer, so a guest that met the outage
   * before it was ever ready is started again, as its supervisor would do.
   */
  void afterOutage() throws IOException {
    for (Guest guest : guests) {
      await().atMost(Node.PATIENCE).until(() -> guest.hasBeenReady() || !guest.node.isAlive());
      if (!guest.hasBeenReady()) {
        assertThat(guest.node.log().substring(guest.logFrom))
            .contains("kernelpool: Can't reach Kafka");
        guest.node.start();
      }
    }
  }

  /** No instance may stop of its own accord. */
  void requireAlive() throws IOException {
    assertThat(host.isAlive()).as(host.log()).isTrue();
    for (Guest guest : guests) {
      assertThat(guest.node.isAlive()).as(guest.node.log()).isTrue();
    }
  }

  void awaitReady() {
    host.awaitReady();
    guests.forEach(guest -> guest.node.awaitReady());
  }

  @Override
  public void close() {
    guests.forEach(guest -> guest.node.kill());
    host.kill();
  }
}
