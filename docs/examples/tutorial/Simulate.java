import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Random;

/**
 * Writes the tutorial's three files, the same on every machine. Usage: java Simulate.java FOLDER
 *
 * <p>A shop's daily sales are 200, plus an effect of its offers, plus an effect of the weather,
 * plus noise. Each model sees one of the two effects, and treats the other as more noise.
 */
public class Simulate {
  private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);
  private static final int DAYS = 600;
  private static final double OFFERS_SD = 14;
  private static final double WEATHER_SD = 11;
  private static final double NOISE_SD = 8;
  private static final double NORMAL_Q75 = 0.6745;
  private static final double NORMAL_Q95 = 1.6449;

  public static void main(String[] args) throws IOException {
    Random random = new Random(1);
    StringBuilder offersFile = new StringBuilder("date,mean,sd\n");
    StringBuilder weatherFile = new StringBuilder("date,q0.05,q0.25,q0.5,q0.75,q0.95\n");
    StringBuilder salesFile = new StringBuilder("date,sales\n");

    for (int day = 0; day < DAYS; day++) {
      LocalDate date = FIRST_DAY.plusDays(day);
      double offers = OFFERS_SD * random.nextGaussian();
      double weather = WEATHER_SD * random.nextGaussian();
      double noise = NOISE_SD * random.nextGaussian();

      offersFile.append(row(date, 200 + offers, StrictMath.hypot(WEATHER_SD, NOISE_SD)));
      double median = 200 + weather;
      double sd = StrictMath.hypot(OFFERS_SD, NOISE_SD);
      weatherFile.append(
          row(
              date,
              median - NORMAL_Q95 * sd,
              median - NORMAL_Q75 * sd,
              median,
              median + NORMAL_Q75 * sd,
              median + NORMAL_Q95 * sd));
      salesFile.append(row(date, 200 + offers + weather + noise));
    }

    Path folder = Files.createDirectories(Path.of(args[0]));
    Files.writeString(folder.resolve("offers.csv"), offersFile);
    Files.writeString(folder.resolve("weather.csv"), weatherFile);
    Files.writeString(folder.resolve("actuals.csv"), salesFile);
  }

  private static String row(LocalDate date, double... numbers) {
    StringBuilder row = new StringBuilder(date.toString());
    for (double number : numbers) {
      row.append(String.format(Locale.ROOT, ",%.1f", number));
    }
    return row + "\n";
  }
}
