package io.kernelpool.app.delivery;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.core.text.Text;
import io.kernelpool.wire.Published;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** What a webhook is sent. In a chat, users' names are plain text, and notify nobody. */
public enum WebhookFormat {
  /** The alert's record. */
  JSON,
  /** For an incoming webhook. */
  SLACK,
  DISCORD,
  /** An Adaptive Card, for a workflow's webhook. */
  TEAMS;

  private static final int DISCORD_LONGEST = 2000;
  private static final int DISCORD_SUPPRESS_EMBEDS = 1 << 2;

  /** Of a name. Two of them, however they are escaped, leave room for a sentence. */
  private static final int LONGEST_NAME = 256;

  byte[] bodyOf(OutgoingAlert outgoing) {
    return switch (this) {
      case JSON -> outgoing.json();
      case SLACK -> bytes(slack(lines(outgoing.alert())));
      case DISCORD -> bytes(discord(lines(outgoing.alert())));
      case TEAMS -> bytes(teams(lines(outgoing.alert())));
    };
  }

  private static List<String> lines(Published.AlertRecord alert) {
    return List.of(
        "%s: %s for %s, horizon %s, target %s"
            .formatted(
                alert.raises() ? "Raised" : "Cleared",
                Text.printable(alert.kind()),
                name(alert.series()),
                alert.horizon(),
                name(alert.target())),
        Text.printable(alert.message()));
  }

  private static String name(String text) {
    return Text.cut(Text.printable(text), LONGEST_NAME);
  }

  /** Slack makes a mention or a link of angle brackets, and of bare text only if it may parse. */
  private static ObjectNode slack(List<String> lines) {
    String text =
        String.join("\n", lines).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return Published.JSON
        .createObjectNode()
        .put("text", text)
        .put("mrkdwn", false)
        .put("parse", "none")
        .put("link_names", false)
        .put("unfurl_links", false)
        .put("unfurl_media", false);
  }

  /** Discord always reads Markdown. Its colons start links and emoji, unless a space follows. */
  private static ObjectNode discord(List<String> lines) {
    String text = String.join("\n", lines).replaceAll("[\\\\*_~`|<>\\[\\]]|:(?! )", "\\\\$0");
    ObjectNode message =
        Published.JSON
            .createObjectNode()
            .put("content", Text.cut(text, DISCORD_LONGEST - 1))
            .put("flags", DISCORD_SUPPRESS_EMBEDS);
    message.putObject("allowed_mentions").putArray("parse");
    return message;
  }

  /** A text run is not read as Markdown, and a mention would need an entity beside it. */
  private static ObjectNode teams(List<String> lines) {
    ObjectNode message = Published.JSON.createObjectNode().put("type", "message");
    ArrayNode body =
        message
            .putArray("attachments")
            .addObject()
            .put("contentType", "application/vnd.microsoft.card.adaptive")
            .putNull("contentUrl")
            .putObject("content")
            .put("$schema", "http://adaptivecards.io/schemas/adaptive-card.json")
            .put("type", "AdaptiveCard")
            .put("version", "1.2")
            .putArray("body");
    for (String line : lines) {
      ObjectNode block = body.addObject().put("type", "RichTextBlock");
      block.putArray("inlines").addObject().put("type", "TextRun").put("text", line);
    }
    return message;
  }

  private static byte[] bytes(ObjectNode message) {
    return message.toString().getBytes(StandardCharsets.UTF_8);
  }
}
