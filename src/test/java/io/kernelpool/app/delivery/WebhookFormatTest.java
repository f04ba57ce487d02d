package io.kernelpool.app.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.support.Jsons;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each chat's message, as its service's documentation lays it out, with names that are markup. */
class WebhookFormatTest {
  private static final String NAME = "<!channel> @everyone <@1> *[a](http://b)* & <at>c</at>\n# d";

  private static Receiver.Request sent(WebhookFormat format, String query, String name)
      throws Exception {
    Map<String, Object> alert =
        Map.of(
            "series", name,
            "horizon", 1,
            "target", "2025-01-02",
            "at", "2025-01-01T00:00:00Z",
            "kind", "disagreement",
            "state", "raised",
            "subject", "equal",
            "subjectType", "scheme",
            "message", "Check " + name,
            "severity", "action");
    try (Receiver receiver = new Receiver(503).take(1)) {
      new Webhook("http://" + receiver.authority() + "/hook" + query, format)
          .deliver(OutgoingAlert.of(Jsons.MAPPER.writeValueAsBytes(alert), 0, 0));
      return receiver.taken().get(0);
    }
  }

  @Test
  void slackGetsTextWithItsThreeControlCharactersEscapedAndNoParsing() throws Exception {
    JsonNode body = sent(WebhookFormat.SLACK, "", NAME).body();
    assertThat(body.get("text").asText())
        .startsWith("Raised: disagreement for &lt;!channel&gt; @everyone &lt;@1&gt;")
        .contains(" &amp; ", ", horizon 1, target 2025-01-02")
        .doesNotContain("<", ">")
        .hasLineCount(2);
    assertThat(body.get("mrkdwn").asBoolean(true)).isFalse();
    assertThat(body.get("link_names").asBoolean(true)).isFalse();
    assertThat(body.get("parse").asText()).isEqualTo("none");
  }

  @Test
  void discordGetsEscapedContentThatMayMentionNobody() throws Exception {
    Receiver.Request request = sent(WebhookFormat.DISCORD, "?thread_id=7", NAME);
    assertThat(request.uri()).isEqualTo("/hook?thread_id=7&wait=true");
    assertThat(request.body().get("allowed_mentions")).hasToString("{\"parse\":[]}");
    assertThat(request.body().get("content").asText())
        .contains("\\<!channel\\> @everyone \\<@1\\> \\*\\[a\\](http\\://b)\\*")
        .hasLineCount(2);
  }

  @Test
  void discordsContentStaysWithinItsLimit() throws Exception {
    assertThat(
            sent(WebhookFormat.DISCORD, "", "*\u0001".repeat(128)).body().get("content").asText())
        .hasSizeBetween(1000, 2000)
        .contains("Check ");
  }

  @Test
  void teamsGetsAnAdaptiveCardOfPlainRunsWithNoMention() throws Exception {
    JsonNode body = sent(WebhookFormat.TEAMS, "", NAME).body();
    assertThat(body.get("type").asText()).isEqualTo("message");
    assertThat(body.at("/attachments/0/contentType").asText())
        .isEqualTo("application/vnd.microsoft.card.adaptive");
    JsonNode card = body.at("/attachments/0/content");
    assertThat(card.findValuesAsText("type"))
        .containsExactly("AdaptiveCard", "RichTextBlock", "TextRun", "RichTextBlock", "TextRun");
    assertThat(card.has("msteams")).isFalse();
    assertThat(card.findValuesAsText("text"))
        .allMatch(text -> text.contains("<!channel> @everyone"));
  }
}
