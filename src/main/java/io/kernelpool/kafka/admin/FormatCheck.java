package io.kernelpool.kafka.admin;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.text.Text;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Pause;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps this build from joining instances of an earlier release, which could not read what it
 * stores and would stop on taking over any of its partitions. An instance shows its format in its
 * client id.
 */
public final class FormatCheck {
  private static final Logger LOG = LoggerFactory.getLogger(FormatCheck.class);
  private static final String MARK = "-format";
  private static final Pattern MARKED = Pattern.compile(MARK + "(\\d{1,9})-StreamThread-");

  /** A killed instance stays in its group until its session of 10 s has timed out. */
  private static final int TRIES = 20;

  private FormatCheck() {}

  /** A client id that shows this build's format. */
  public static String marked(String clientId) {
    return clientId + MARK + Codec.FORMAT_VERSION;
  }

  /** Returns once no older instance is running, and gives up if they don't go. It only reads. */
  public static void awaitOlderInstancesGone(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      for (int tries = 1; ; tries++) {
        List<String> hosts = olderHosts(cluster, admin);
        if (hosts.isEmpty()) {
          return;
        }
        String finding =
            "An earlier release is still running as "
                + cluster.applicationId()
                + " (on "
                + Text.printable(String.join(", ", hosts))
                + "), and can't run together with this build, whose stored format is newer. ";
        if (tries == TRIES) {
          throw new KafkaFailure(
              finding
                  + "Nothing was changed. To upgrade, stop every old instance and then start the"
                  + " new ones; they carry on from the old state.",
              null);
        }
        if (tries == 1) {
          LOG.warn("{}Waiting {} s for every old instance to stop.", finding, TRIES);
        }
        Pause.of(Duration.ofSeconds(1));
      }
    }
  }

  /** Release 1 had no mark. */
  private static int formatOf(String clientId) {
    Matcher mark = MARKED.matcher(clientId);
    return mark.find() ? Integer.parseInt(mark.group(1)) : 1;
  }

  private static List<String> olderHosts(Cluster cluster, Admin admin) {
    try {
      return cluster
          .await(admin.describeConsumerGroups(List.of(cluster.applicationId())).all())
          .values()
          .stream()
          .flatMap(group -> group.members().stream())
          .filter(member -> formatOf(member.clientId()) < Codec.FORMAT_VERSION)
          .map(member -> member.host().replace("/", ""))
          .distinct()
          .toList();
    } catch (KafkaFailure failure) {
      // The check of the cluster reports a missing right, along with all else that is wrong.
      if (failure.getCause() instanceof GroupIdNotFoundException
          || failure.getCause() instanceof AuthorizationException) {
        return List.of();
      }
      throw failure;
    }
  }
}
