package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.cli.Cli;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.support.Jsons;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bars and ticks as vendors write them give one series of prices per instrument. */
class PriceFilesTest extends Inputs {
  private final List<Rejected> rejections = new ArrayList<>();

  /** Each price as "series time rate". */
  private List<String> prices(String text, ZoneId zone) throws IOException {
    ReadOptions plain = ReadOptions.rates(WindowLengths.PAPER, List.of());
    ReadOptions options =
        new ReadOptions(
            null,
            plain.saving(),
            plain.prices(),
            plain.table(),
            List.of(),
            null,
            new ReadOptions.PerSeries(series -> zone, series -> false, series -> false),
            0);
    ReadingListener listener =
        new ReadingListener() {
          @Override
          public void rejected(Rejected rejected) {
            rejections.add(rejected);
          }

          @Override
          public void notice(String message) {}
        };
    List<String> prices = new ArrayList<>();
    try (EventFiles files = new EventFiles(options, listener)) {
      files.read(
          List.of(file("FX.m1.csv", text.replace(" / ", "\n").replace("~", "\t"))),
          InputStream.nullInputStream());
      files
          .prices()
          .events()
          .forEachRemaining(
              tick ->
                  prices.add(tick.series() + " " + Times.format(tick.time()) + " " + tick.price()));
    }
    return prices;
  }

  /** Each has a price of 1.25 at 08:00 UTC on 13 March 2024, and of 1.5 an hour later. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          MetaTrader 5 bars  | FX  | <DATE>~<TIME>~<OPEN>~<HIGH>~<LOW>~<CLOSE>~<TICKVOL>~<VOL>~<SPREAD> / 2024.03.13~08:00:00~1.1~2~1~1.25~9~0~3 / 2024.03.13~09:00:00~1.2~2~1~1.5~9~0~3
          MetaTrader 5 ticks | FX  | <DATE>~<TIME>~<BID>~<ASK>~<LAST>~<VOLUME>~<FLAGS> / 2024.03.13~08:00:00.000~1.0~1.5~~~6 / 2024.03.13~09:00:00.000~~2.0~~~4
          MetaTrader 4       | FX  | 2024.03.13,08:00,1.1,1.6,1,1.25,9 / 2024.03.13,09:00,1.2,1.6,1,1.5,9
          Stooq              | A.B | <TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL> / A.B,60,20240313,080000,1.1,2,1,1.25,9 / A.B,60,20240313,090000,1.1,2,1,1.5,9
          Stooq, saved again | A.B | <TICKER>,<DATE>,<TIME>,<CLOSE> / A.B,20240313,80000,1.25 / A.B,20240313,90000,1.5
          HistData bars      | FX  | 20240313 080000;1.1;1.6;1;1.25;0 / 20240313 090000;1.2;1.6;1;1.5;0
          HistData ticks     | FX  | 20240313 080000000,1.2490234375,1.2509765625,0 / 20240313 090000000,1.4990234375,1.5009765625,0
          TrueFX             | A/B | A/B,20240313 08:00:00.000,1.2490234375,1.2509765625 / A/B,20240313 09:00:00.000,1.4990234375,1.5009765625
          NinjaTrader ticks  | FX  | 20240313 080000 0000000;1.2509765625;1.2490234375;1.2509765625;3 / 20240313 090000 0000000;1.4990234375;1.4990234375;1.5009765625;7
          Dukascopy ticks    | FX  | Gmt time,Ask,Bid,AskVolume,BidVolume / 13.03.2024 08:00:00.000,1.5,1.0,9,8 / 13.03.2024 09:00:00.000,2.0,1.0,9,8
          Dukascopy, local   | FX  | Local time,Open,High,Low,Close,Volume / 13.03.2024 04:00:00.000 GMT-0400,1,2,1,1.25,9 / 13.03.2024 14:30:00.000 GMT+0530,1,2,1,1.5,9
          JForex             | FX  | Time (EET),Open,High,Low,Close,Volume / 2024.03.13 10:00:00,1,2,1,1.25,9 / 2024.03.13 11:00:00,1,2,1,1.5,9
          Binance            | FX  | 1710316800000000,1.1,1.6,1,1.25,9.5,1710320399999999,8,7 / 1710320400000000,1.2,1.6,1,1.5,9.5,1710323999999999,8,7
          TradingView        | FX  | time,open,high,low,close,MA / 1710316800,1,2,1,1.25,7 / 1710320400,1,2,1,1.5,7
          Seconds and trades | FX  | ts,price,size / 1710316800.0,1.25,3 / 1710320400.0,1.5,4
          Compact            | FX  | datetime,open,high,low,close / 202403130800,1,2,1,1.25 / 202403130900,1,2,1,1.5
          FXCM               | FX  | DateTime,BidOpen,BidClose,AskOpen,AskClose / 03/13/2024 08:00:00.000,7,1.0,8,1.5 / 03/13/2024 09:00:00.000,7,1.0,8,2.0
          Interactive Brokers| FX  | date,open,high,low,close / 20240313 04:00:00 US/Eastern,1,2,1,1.25 / 20240313 05:00:00 US/Eastern,1,2,1,1.5
          Alpha Vantage      | FX  | date,1. open,2. high,3. low,4. close / 2024-03-13 5:00 AM EDT,1,2,1,1.5 / 2024-03-13 4:00 AM EDT,1,2,1,1.25
          Nasdaq             | FX  | Date,Close/Last,Volume,Open,High,Low / 03/13/2024 09:00,$1.5,9,$1,$2,$1 / 03/13/2024 08:00,$1.25,9,$1,$2,$1
          Investing.com      | FX  | "Date","Price","Open","High","Low","Vol.","Change %" / "Mar 13, 2024 09:00","1.5","1","2","1","9K","1%" / "Mar 13, 2024 08:00","1.25","1","2","1","9K","1%"
          Yahoo              | FX  | Date,Open,High,Low,Close,Adj Close,Volume / 2024-03-13 08:00,1,2,1,1.25,7,9 / 2024-03-13 08:30,null,null,null,null,null,null / 2024-03-13 09:00,1,2,1,1.5,7,9
          yfinance           | A=X | Price,Close,Volume / Ticker,A=X,A=X / Datetime,, / 2024-03-13 08:00:00+00:00,1.25,0 / 2024-03-13 09:00:00+00:00,1.5,0
          yfinance by ticker | A=X | Ticker,A=X,A=X / Price,Open,Close / Datetime,, / 2024-03-13 08:00:00+00:00,1,1.25 / 2024-03-13 09:00:00+00:00,1,1.5
          yfinance, flat     | A=X | Datetime,Close_A=X,Open_A=X / 2024-03-13 08:00,1.25,1 / 2024-03-13 09:00,1.5,1
          yfinance, tuples   | A=X | Datetime,"('Close', 'A=X')" / 2024-03-13 08:00,1.25 / 2024-03-13 09:00,1.5
          quantmod           | ABC | "","Index","ABC.Open","ABC.Close","ABC.Volume" / "1",2024-03-13 08:00,1,1.25,9 / "2",2024-03-13 09:00,1,1.5,9
          OANDA              | FX  | time,complete,volume,mid.o,mid.h,mid.l,mid.c / 2024-03-13T08:00:00.000000000Z,True,9,1,2,1,1.25 / 2024-03-13T09:00:00.000000000Z,True,9,1,2,1,1.5
          yfinance, indexed  | A=X | Price,Date,Close,Open / Ticker,,A=X,A=X / 0,2024-03-13 08:00,1.25,1 / 1,2024-03-13 09:00,1.5,1
          A row of units     | FX  | time,open,close / ,USD,USD / 2024-03-13 08:00,1,1.25 / 2024-03-13 09:00,1,1.5
          Square brackets    | FX  | [Date];[Time];[Open];[Close] / 13.03.2024;08:00;1,1;1,25 / 13.03.2024;09:00;1,1;1,5
          """)
  void aVendorsLayoutGivesItsClosesOrMiddles(String vendor, String series, String text)
      throws IOException {
    assertThat(prices(text, ZoneOffset.UTC))
        .as(vendor)
        .containsExactly(
            series + " 2024-03-13T08:00:00Z 1.25", series + " 2024-03-13T09:00:00Z 1.5");
  }

  @Test
  void localTimesFollowTheZoneThroughBothChangesOfClock() throws IOException {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "2024-03-10 02:30,1,9",
                "2024-11-03 00:00,1,1",
                "2024-11-03 01:00,1,2",
                "2024-11-03 01:00,1,3",
                "2024-11-03 02:00,1,4"));
    for (int pass = 0; pass < 2; pass++) {
      assertThat(
              prices(
                  "time,open,close / " + String.join(" / ", rows), ZoneId.of("America/New_York")))
          .containsExactly(
              "FX 2024-11-03T04:00:00Z 1.0",
              "FX 2024-11-03T05:00:00Z 2.0",
              "FX 2024-11-03T06:00:00Z 3.0",
              "FX 2024-11-03T07:00:00Z 4.0");
      Collections.reverse(rows);
    }
    assertThat(rejections)
        .hasSize(2)
        .allMatch(rejected -> rejected.message().contains("never happened"));
  }

  @Test
  void ticksMayShareATimeAndABadOneIsRejectedAlone() throws IOException {
    String rows =
        "time,symbol,ask,bid / T1,A,3,1 / T1,B,1,2 / T1,A,5,1 / T2,A,0,0 / T2,A,x,1 / T2,B,7,1";
    assertThat(prices(rows.replace("T", "2024-01-02T00:00:0"), ZoneOffset.UTC))
        .containsExactly(
            "A 2024-01-02T00:00:01Z 2.0",
            "A 2024-01-02T00:00:01Z 3.0",
            "B 2024-01-02T00:00:02Z 4.0");
    assertThat(rejections)
        .extracting(Rejected::message)
        .containsExactly(
            "bid: 2.0 is above the ask, 1.0",
            "bid: must be a positive number, not 0",
            "ask: 'x' is not a number");
  }

  private Path bars(String name, String header, int day, double price) throws IOException {
    return file(
        name,
        IntStream.range(0, 4)
            .mapToObj(
                i -> "2024-01-%02d,%s,%s\n".formatted(day + i, price * (1 + i / 100.0), price))
            .collect(Collectors.joining("", header, "")));
  }

  @Test
  void twoInstrumentsNeverBecomeOneSeries() throws IOException {
    String yfinance = "Price,Close,Open\nTicker,%1$s,%1$s\nDate,,\n";
    Path euro = bars("a.csv", yfinance.formatted("EUR=X"), 1, 1.1);
    Path pound = bars("b.csv", yfinance.formatted("GBP=X"), 10, 1.11);
    assertThat(fields(Jsons.lines(Cli.output("convert", euro, pound, "--windows", 1)), "series"))
        .containsOnly("EUR=X", "GBP=X");
    assertThat(
            fields(
                Jsons.lines(Cli.output("convert", euro, pound, "--windows", 1, "--only", "GBP=X")),
                "series"))
        .containsOnly("GBP=X");
    assertThat(Cli.run("convert", euro, pound, "--only", "Close").err())
        .contains("mix the prices of EUR=X and GBP=X");

    Path low = bars("low.csv", "Date,Close,Open\n", 1, 1.1);
    Path high = bars("high.csv", "Date,Close,Open\n", 10, 150);
    assertThat(Cli.run("convert", low, high, "--only", "Close").err())
        .contains("jumps to 150", "--instrument");
    assertThat(
            fields(
                Jsons.lines(
                    Cli.output("convert", low, high, "--windows", 1, "--instrument", "peso")),
                "series"))
        .hasSize(12)
        .containsOnly("peso");

    String stacked =
        "date,market,open,close\n2024-01-01,A,1,1\n2024-01-02,A,1,1\n2024-01-03,B,1,150\n";
    assertThat(refusal(stacked, "")).contains("market changes from A to B", "--series");
  }

  @Test
  void numbersWithoutNamesOrAZoneWithoutAMeaningAreRefused() throws IOException {
    String unnamed = "2024-01-01,1.1,150.5\n2024-01-02,1.2,151.5\n2024-01-03,1.3,152.5\n";
    assertThat(refusal(unnamed, "")).contains("--columns");
    assertThat(fields(events(unnamed, "--columns date,EUR,JPY --windows 1"), "series"))
        .containsOnly("EUR", "JPY");
    assertThat(refusal("time,bid,ask\n2024-01-01 08:00 CST,1,2\n", "")).contains("CST", "--zone");
  }
}
