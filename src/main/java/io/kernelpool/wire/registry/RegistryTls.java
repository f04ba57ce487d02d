package io.kernelpool.wire.registry;

import io.kernelpool.core.error.Reason;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * The {@code schema.registry.ssl.*} settings, which mean what Kafka's {@code ssl.*} do.
 *
 * @param sockets null for Java's own trust store
 */
record RegistryTls(@Nullable SSLSocketFactory sockets, boolean checksHostName) {
  private static final String PREFIX = "schema.registry.";

  static RegistryTls of(Map<String, String> settings) {
    Map<String, String> own = new HashMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX + "ssl.")) {
            own.put(key.substring(PREFIX.length()), value);
          }
        });
    if (own.isEmpty()) {
      return new RegistryTls(null, true);
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(own));
      return new RegistryTls(
          factory.sslContext().getSocketFactory(),
          !"".equals(own.get(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG)));
    } catch (KafkaException unusable) {
      Throwable cause = unusable.getCause();
      throw Reason.INVALID.because(
          "kafka: " + PREFIX + "ssl.*",
          unusable.getMessage() + (cause == null ? "" : ": " + cause));
    }
  }

  void applyTo(HttpsURLConnection call) {
    if (sockets != null) {
      call.setSSLSocketFactory(sockets);
    }
    if (!checksHostName) {
      call.setHostnameVerifier((host, session) -> true);
    }
  }
}
