package io.kernelpool.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.wire.registry.RegistryCalls.Unavailable;
import io.kernelpool.wire.registry.RegistryServer.Answer;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A Confluent-compatible registry. An outage says nothing about an event, so each call waits and
 * tries again until it has an answer or is closed. Thread-safe.
 */
public final class SchemaRegistry implements AutoCloseable {
  private static final int NO_SUCH_SCHEMA = 40403;

  /** The registry's codes for a subject, a version and a schema that it lacks. */
  private static final Set<Integer> LACKS = Set.of(40401, 40402, NO_SUCH_SCHEMA);

  private static final int READ_ONLY = 42205;
  private static final Set<Integer> NOT_ALLOWED = Set.of(401, 403, 405);

  /** The answers that are about the schema, and so would not change on a retry. */
  private static final Set<Integer> REFUSALS = Set.of(409, 422);

  private final RegistryCalls calls;
  private final boolean registers;
  private final Map<String, Integer> idsBySubject = new ConcurrentHashMap<>();
  private final Map<SchemaId, Optional<Schema>> schemas = new ConcurrentHashMap<>();

  /** A client with no further settings. */
  public SchemaRegistry(URI url, @Nullable String credentials) {
    this(url.toString(), credentials, Map.of());
  }

  /**
   * Contacts nothing yet.
   *
   * @param urls http or https, with commas between
   * @param credentials {@code user:password}, or null to take them from the settings or the URL
   * @param settings Kafka's, among which are those of Confluent's client
   */
  public SchemaRegistry(String urls, @Nullable String credentials, Map<String, String> settings) {
    RegistryTls tls = RegistryTls.of(settings);
    String login =
        credentials != null
            ? credentials
            : settings.getOrDefault(
                "basic.auth.user.info", settings.get("schema.registry.basic.auth.user.info"));
    calls =
        new RegistryCalls(
            // A password may hold a comma too.
            Arrays.stream(urls.strip().split("\\s*,\\s*(?=\\w+://|$)"))
                .map(url -> new RegistryServer(url, login, tls))
                .toList());
    registers = !"false".equalsIgnoreCase(settings.get("auto.register.schemas"));
  }

  /**
   * Warns if the registry can't be used now. An outage may end before any event needs it, but a
   * certificate that is not trusted won't, so that counts as a wait until it is put right.
   */
  public void startCheck() {
    if (isDistrusted()) {
      calls.waitInBackground(this::probe);
    }
  }

  private boolean isDistrusted() {
    try {
      probe();
      return false;
    } catch (Unavailable trouble) {
      Warnings.raise(Warning.REGISTRY, trouble.getMessage() + RegistryCalls.EVENTS_WAIT);
      return trouble.isDistrust();
    }
  }

  /** Whether there is such a schema, or it may be read, does not matter. */
  private Answer probe() throws Unavailable {
    return calls.ask(
        "/schemas/ids/1", null, "schema", denial -> lacks(denial) || denial.status() == 403);
  }

  /** Whether some call is waiting out an outage. */
  public boolean isWaiting() {
    return calls.isWaiting();
  }

  /** Empty for a JSON Schema, whose records can be read without it. */
  public Optional<Schema> schema(SchemaId id) {
    Optional<Schema> known = schemas.get(id);
    if (known == null) {
      if (!id.isPossible()) {
        throw unusable(id, "the registry does not have");
      }
      known = calls.patiently(() -> fetch(id));
      schemas.put(id, known);
    }
    return known;
  }

  private Optional<Schema> fetch(SchemaId id) throws Unavailable {
    Answer answer =
        calls.ask(id.path(), null, "schema", denial -> denial.errorCode() == NO_SUCH_SCHEMA);
    if (!answer.has("schema")) {
      throw unusable(id, "the registry does not have");
    }
    String type = answer.body().path("schemaType").asText("AVRO");
    if (type.equals("JSON")) {
      return Optional.empty();
    }
    if (!type.equals("AVRO")) {
      throw unusable(id, "is " + type + "; send Avro or JSON");
    }
    List<String> texts = new ArrayList<>();
    collect(id, answer.body(), new HashSet<>(), texts);
    // What the registry took and a producer wrote with is readable, whatever its names and
    // defaults.
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      texts.subList(0, texts.size() - 1).forEach(parser::parse);
      return Optional.of(parser.parse(texts.get(texts.size() - 1)));
    } catch (RuntimeException notAvro) {
      throw unusable(id, "is not an Avro schema: " + notAvro.getMessage());
    }
  }

  /** Adds the schemas that one refers to, each before its users, and then that one. */
  private void collect(SchemaId id, JsonNode schema, Set<String> seen, List<String> texts)
      throws Unavailable {
    for (JsonNode reference : schema.path("references")) {
      String subject = reference.path("subject").asText();
      int version = reference.path("version").asInt(-1);
      String path = subjectPath(subject) + "/versions/" + (version < 0 ? "latest" : version);
      if (seen.add(reference.path("name").asText(path))) {
        Answer answer = calls.ask(path + "?deleted=true", null, "schema", SchemaRegistry::lacks);
        if (!answer.has("schema")) {
          throw unusable(id, "refers to a version of " + subject + " that the registry lacks");
        }
        collect(id, answer.body(), seen, texts);
      }
    }
    texts.add(schema.path("schema").asText());
  }

  private static RefusedException unusable(SchemaId id, String why) {
    return Reason.MALFORMED.because("event", "names schema id " + id.text() + ", which " + why);
  }

  /** Registers a schema, or looks it up where that is not allowed. */
  public int idOf(String subject, Schema schema) {
    Integer known = idsBySubject.get(subject);
    if (known == null) {
      known = calls.patiently(() -> registerOrFind(subject, schema.toString()));
      idsBySubject.put(subject, known);
    }
    return known;
  }

  private int registerOrFind(String subject, String schema) throws Unavailable {
    String path = subjectPath(subject);
    Answer answer = null;
    if (registers) {
      answer =
          calls.ask(
              path + "/versions",
              schema,
              "id",
              denial ->
                  NOT_ALLOWED.contains(denial.status()) || REFUSALS.contains(denial.status()));
      if (answer.has("id")) {
        return answer.body().path("id").asInt();
      }
      if (REFUSALS.contains(answer.status()) && answer.errorCode() != READ_ONLY) {
        throw new IllegalStateException(
            "The schema registry at %s refuses the schema for %s: %s"
                .formatted(calls, subject, Text.cut(answer.body().toString(), 300)));
      }
    }
    // Whoever registered it may have laid its text out another way.
    for (String lookUp : List.of(path, path + "?normalize=true")) {
      Answer found = calls.ask(lookUp, schema, "id", SchemaRegistry::lacks);
      if (found.has("id")) {
        return found.body().path("id").asInt();
      }
    }
    throw new Unavailable(
        ("The schema registry at %s lacks the schema that results are written by under the subject"
                + " %s, and %s. Register its file from schemas/released/2 there, or from"
                + " schemas/released/N under --result-schemas N")
            .formatted(
                calls,
                subject,
                answer == null
                    ? "auto.register.schemas is false"
                    : "this account may not register it (HTTP " + answer.status() + ")"),
        null);
  }

  private static boolean lacks(Answer answer) {
    return LACKS.contains(answer.errorCode());
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }

  /** Makes calls that are waiting out an outage give up. */
  @Override
  public void close() {
    calls.close();
  }

  /** The addresses, without credentials. */
  @Override
  public String toString() {
    return calls.toString();
  }
}
