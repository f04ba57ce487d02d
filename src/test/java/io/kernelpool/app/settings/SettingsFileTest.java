package io.kernelpool.app.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.setting.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SettingsFileTest {
  /** The manual's rows for the pool's keys, as the key and then the default. */
  private static Map<String, String> manual() throws IOException {
    String page = Files.readString(Path.of("docs/settings.md"));
    return page.substring(0, page.indexOf("## The service"))
        .lines()
        .filter(line -> line.startsWith("| `"))
        .map(line -> line.replace("`", "").split(" *\\| *"))
        .collect(Collectors.toMap(cells -> cells[1], cells -> cells[2]));
  }

  @Test
  void theManualHasEverySettingWithItsDeclaredDefault() throws IOException {
    Map<String, String> rows = manual();
    assertThat(rows.keySet())
        .containsExactlyInAnyOrderElementsOf(Lists.map(SettingsFile.SETTINGS, Setting::key));
    for (Setting<?> setting : SettingsFile.SETTINGS) {
      assertThat(setting.help()).endsWith(" Default: " + rows.get(setting.key()) + ".");
    }
  }
}
