package io.kernelpool.wire.registry;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.wire.registry.RegistryServer.Answer;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import javax.net.ssl.SSLHandshakeException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Asks a registry's addresses in turn, and waits out outages. Thread-safe. */
final class RegistryCalls {
  static final String EVENTS_WAIT = ". Events that need it wait.";

  private static final long LONGEST_PAUSE_MILLIS = 2000;

  private final List<RegistryServer> servers;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile int lastGood;

  /** No usable answer, for now. */
  static final class Unavailable extends Exception {
    private static final long serialVersionUID = 1L;

    Unavailable(String message, @Nullable IOException cause) {
      super(message, cause);
    }

    boolean isDistrust() {
      return ExceptionUtils.indexOfType(this, CertificateException.class) >= 0;
    }
  }

  @FunctionalInterface
  interface Attempt<T> {
    T run() throws Unavailable;
  }

  RegistryCalls(List<RegistryServer> servers) {
    this.servers = servers;
  }

  /**
   * The first answer that has the wanted field. A denial counts only once every address has been
   * asked, since one replica may lag behind another.
   */
  Answer ask(String path, @Nullable String schema, String wanted, Predicate<Answer> isDenial)
      throws Unavailable {
    Answer denial = null;
    Unavailable trouble = null;
    for (int tried = 0, first = lastGood; tried < servers.size(); tried++) {
      int at = (first + tried) % servers.size();
      RegistryServer server = servers.get(at);
      try {
        Answer answer = server.ask(path, schema);
        if (answer.has(wanted)) {
          lastGood = at;
          return answer;
        } else if (isDenial.test(answer)) {
          denial = answer;
        } else {
          trouble = unavailable(server, describe(answer), null);
        }
      } catch (IOException problem) {
        trouble = unavailable(server, describe(problem), problem);
      }
    }
    if (denial == null) {
      throw requireNonNull(trouble);
    }
    return denial;
  }

  private static Unavailable unavailable(
      RegistryServer server, String what, @Nullable IOException cause) {
    return new Unavailable("The schema registry at " + server + " " + what, cause);
  }

  private static String describe(Answer answer) {
    return switch (answer.status()) {
      case 401, 403 -> "refuses the credentials (HTTP " + answer.status() + ")";
      case 404 -> "answers HTTP 404 without a registry's error code; check the URL's path";
      default -> "gives no usable answer (HTTP " + answer.status() + ")";
    };
  }

  private static String describe(IOException problem) {
    if (problem instanceof SSLHandshakeException) {
      return "fails the TLS handshake ("
          + ExceptionUtils.getRootCause(problem).getMessage()
          + "); for a certificate from a private CA, set schema.registry.ssl.truststore.location"
          + " under kafka:";
    }
    return "can't be reached ("
        + (problem instanceof UnknownHostException ? "unknown host" : problem.getMessage())
        + ")";
  }

  /** Tries until there is an answer, or this is closed. */
  <T> T patiently(Attempt<T> attempt) {
    boolean counted = false;
    try {
      for (int tries = 1; ; tries++) {
        try {
          return attempt.run();
        } catch (Unavailable trouble) {
          Warnings.raise(Warning.REGISTRY, trouble.getMessage() + EVENTS_WAIT);
        }
        if (!counted) {
          counted = true;
          waiting.incrementAndGet();
        }
        if (closed.await(Math.min(LONGEST_PAUSE_MILLIS, 100L * tries), TimeUnit.MILLISECONDS)) {
          break;
        }
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } finally {
      if (counted) {
        waiting.decrementAndGet();
      }
    }
    throw new IllegalStateException("Stopped while waiting for the schema registry at " + this);
  }

  /** Counts as waiting from now until an attempt succeeds, or this is closed. */
  void waitInBackground(Attempt<?> attempt) {
    waiting.incrementAndGet();
    Thread thread =
        new Thread(
            () -> {
              try {
                patiently(attempt);
              } catch (IllegalStateException stopped) {
                Thread.currentThread().interrupt();
              } finally {
                waiting.decrementAndGet();
              }
            },
            "kernelpool-registry");
    thread.setDaemon(true);
    thread.start();
  }

  boolean isWaiting() {
    return waiting.get() > 0;
  }

  void close() {
    closed.countDown();
  }

  @Override
  public String toString() {
    return String.join(", ", servers.stream().map(RegistryServer::toString).toList());
  }
}
