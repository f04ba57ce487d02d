package io.kernelpool.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.LogManager;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, found on the PATH. */
final class Browser implements AutoCloseable {
  private static final String COLOURS_ON_EACH_CANVAS =
      """
      return [...document.querySelectorAll("canvas")].map((canvas) =>
        new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size);
      """;

  private final ChromeDriver driver;

  Browser() {
    LogManager.getLogManager().reset();
    ChromeOptions options = new ChromeOptions().setBinary(Shared.program("chromium").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage");
    options.addArguments(
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Shared.program("chromedriver").toFile())
                .build(),
            options);
    resize(1280, 900);
  }

  Browser open(String address) {
    driver.get(address);
    return this;
  }

  Browser awaitText(String text) {
    await()
        .atMost(Node.PATIENCE)
        .untilAsserted(
            () -> assertThat((String) run("return document.body.innerText")).contains(text));
    return this;
  }

  /** Clicks in the page itself, since a live update may replace the link at any moment. */
  Browser follow(String linkText) {
    awaitText(linkText);
    driver.executeScript(
        "[...document.links].find((link) => link.textContent.includes(arguments[0])).click()",
        linkText);
    return this;
  }

  void search(String text) {
    driver.findElement(By.cssSelector("input")).sendKeys(text);
  }

  Object run(String script) {
    return driver.executeScript(script);
  }

  long count(String selector) {
    return (Long)
        driver.executeScript("return document.querySelectorAll(arguments[0]).length", selector);
  }

  /** How many elements have their text in the colour that is kept for action. */
  long redElements() {
    return (Long)
        run(
            """
            const red = Object.assign(document.body.appendChild(document.createElement("i")), {style: "color: var(--bad)"});
            return [...document.querySelectorAll("main *")].filter((each) => getComputedStyle(each).color === getComputedStyle(red).color).length;
            """);
  }

  /** A blank canvas has one colour; lines and text, being smoothed, have hundreds. */
  void awaitCharts(int canvases) {
    await()
        .atMost(Node.PATIENCE)
        .untilAsserted(
            () ->
                assertThat((List<?>) run(COLOURS_ON_EACH_CANVAS))
                    .hasSize(canvases)
                    .allMatch(colours -> (Long) colours > 50));
  }

  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
        .map(LogEntry::getMessage)
        .toList();
  }

  private void resize(int width, long height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  /**
   * With {@code -Dscreenshots}, saves the page under target: wide and light, then narrow and dark.
   */
  void photograph(String name) throws IOException, InterruptedException {
    if (System.getProperty("screenshots") == null) {
      return;
    }
    for (String scheme : List.of("dark", "light")) {
      int width = scheme.equals("dark") ? 400 : 1280;
      driver.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
      resize(width, 400);
      Thread.sleep(1500);
      resize(width, (Long) run("return document.documentElement.scrollHeight"));
      Thread.sleep(1500);
      Files.write(
          Files.createDirectories(Path.of("target/screenshots"))
              .resolve(name + "-" + scheme + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
