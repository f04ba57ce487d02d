package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.LinearPool;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.History;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.PastRound;
import io.kernelpool.support.Influence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every scheme of ours to the law that one wrong number costs its own rounds, and little
 * more.
 */
class BoundedInfluenceTest {
  private static final List<String> OURS =
      List.of("online", "skill", "rescaled", "adjusted", "auto");
  private static final List<String> THE_PAPERS =
      List.of("equal", "static", "dynamic", "deepest", "quantile");
  private static final int SEEDS = Integer.getInteger("law.seeds", 6);

  /** What members send. */
  private enum Form {
    NORMALS,
    SAMPLES,
    POINTS
  }

  /** Members of unequal skill forecast a level that wanders. Each round has its outcome first. */
  private record Panel(Form form, double[][] rounds, double[][] units) {
    static Panel of(Form form, int length, Random random) {
      int members = random.nextInt(2, 6);
      double[][] rounds = new double[length][1 + members];
      double[][] units = new double[length][1 + members];
      double level = random.nextBoolean() ? 100 : 0;
      for (int t = 0; t < length; t++) {
        level += random.nextGaussian() / 4;
        rounds[t][0] = level + random.nextGaussian();
        for (int i = 1; i <= members; i++) {
          rounds[t][i] = level + 0.2 * i + 0.3 * i * random.nextGaussian();
        }
        Arrays.fill(units[t], 1);
      }
      return new Panel(form, rounds, units);
    }

    int members() {
      return rounds[0].length - 1;
    }

    /** With some rounds' numbers multiplied: the outcome's, in column 0, or some members'. */
    Panel times(double factor, int from, int to, IntPredicate columns) {
      double[][] next = Arrays.stream(units).map(double[]::clone).toArray(double[][]::new);
      for (int t = from; t < to; t++) {
        for (int i = 0; i <= members(); i++) {
          next[t][i] *= columns.test(i) ? factor : 1;
        }
      }
      return new Panel(form, rounds, next);
    }

    Distribution forecast(int round, int member) {
      double unit = units[round][member];
      double mean = unit * rounds[round][member];
      return switch (form) {
        case NORMALS -> Normal.of(mean, unit);
        case POINTS -> Sample.point(mean);
        case SAMPLES ->
            Sample.of(
                IntStream.range(0, 40)
                    .mapToDouble(k -> mean + unit * StandardNormal.quantile((k + 0.5) / 40))
                    .toArray());
      };
    }

    /** Each round's published forecast. */
    List<ScalarDistribution> pooled(String scheme, int minHistory) {
      PoolSettings.Builder builder = PoolSettings.builder().set(SCHEMES, List.of(scheme));
      PoolSettings settings =
          (minHistory > 0 ? builder.set(MIN_HISTORY, minHistory) : builder).build();
      RoundCombiner combiner = new RoundCombiner(settings, Shape.SCALAR, new WeightSolver());
      List<String> names = IntStream.rangeClosed(1, members()).mapToObj(i -> "m" + i).toList();
      List<PastRound> past = new ArrayList<>();
      List<ScalarDistribution> published = new ArrayList<>();
      Learned learned = Learned.NOTHING;
      for (int t = 0; t < rounds.length; t++) {
        int now = t;
        List<Distribution> forecasts =
            IntStream.rangeClosed(1, members()).mapToObj(i -> forecast(now, i)).toList();
        RoundCombiner.Combined pool =
            combiner.combine(names, forecasts, History.of(past, settings.get(WINDOW), learned));
        CombinedRound round = pool.combination();
        published.add(
            (ScalarDistribution)
                LinearPool.of(pool.components(), round.weightsOf(round.published())));
        Value outcome = new Value.Scalar(outcome(t));
        double[] scores = round.scores(combiner.rule(), pool.components(), outcome);
        learned =
            Schemes.learn(
                new Lesson(t, round, pool.components(), outcome, scores, Range.ALL), learned);
        past.add(round.settled(outcome, scores));
      }
      return published;
    }

    double outcome(int round) {
      return units[round][0] * rounds[round][0];
    }

    /** The mean CRPS of some rounds. */
    double score(String scheme, int from, int to) {
      List<ScalarDistribution> pools = pooled(scheme, 0);
      ScoringRule rule = PoolSettings.builder().build().score().rule(Shape.SCALAR);
      return IntStream.range(from, to)
          .mapToDouble(
              t ->
                  rule.score(
                      pools.get(t), rule.entropy(pools.get(t)), new Value.Scalar(outcome(t))))
          .average()
          .orElseThrow();
    }
  }

  static Stream<Arguments> schemesAndForms() {
    // A pool of bare points has no band, and its quantiles hop from member to member.
    return OURS.stream()
        .flatMap(
            scheme ->
                Arrays.stream(Form.values())
                    .filter(form -> form != Form.POINTS || scheme.startsWith("a"))
                    .map(form -> Arguments.of(scheme, form)));
  }

  private static void forSeeds(
      String scheme, Form form, String fault, double most, ToDoubleFunction<Random> trial) {
    double[] figures =
        IntStream.range(0, SEEDS)
            .mapToDouble(seed -> trial.applyAsDouble(new Random(31L * seed + form.ordinal())))
            .toArray();
    System.out.printf(
        Locale.ROOT,
        "%-9s %-8s %-22s median %.3f, worst %.3f, %d of %d over %s%n",
        scheme,
        form,
        fault,
        Vectors.percentile(figures, 0.5),
        Vectors.max(figures),
        Arrays.stream(figures).filter(figure -> figure >= most).count(),
        SEEDS,
        most);
    assertThat(Vectors.max(figures))
        .as("%s, by seed: %s", fault, Arrays.toString(figures))
        .isLessThan(most);
  }

  private static double leftOf(String scheme, Panel clean, Panel harmed) {
    int last = clean.rounds.length - 1;
    return Influence.between(clean.pooled(scheme, 0).get(last), harmed.pooled(scheme, 0).get(last));
  }

  /** Often among the first few, where least is known. */
  private static int anyRound(Random random) {
    return random.nextBoolean() ? random.nextInt(5) : random.nextInt(5, 150);
  }

  @Test
  void everySchemeIsThePapersOrIsHeldToTheLaw() {
    assertThat(Schemes.names())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(OURS.stream(), THE_PAPERS.stream()).toList());
  }

  @ParameterizedTest
  @MethodSource("schemesAndForms")
  void oneWildOutcomeOrForecastIsForgotten(String scheme, Form form) {
    forSeeds(
        scheme,
        form,
        "one wild number",
        Influence.MOST,
        random -> {
          int at = anyRound(random);
          Panel clean = Panel.of(form, at + Influence.LATER + 1, random);
          int column = random.nextBoolean() ? 0 : random.nextInt(1, clean.members() + 1);
          // Near 0, a number can be a thousand times too large and still be no more than a poor
          // forecast.
          double factor =
              List.of(1e3, 1e-3, 1e9, 30.0).get(random.nextInt(4))
                  / Math.min(1, Math.abs(clean.rounds[at][column]));
          return leftOf(scheme, clean, clean.times(factor, at, at + 1, i -> i == column));
        });
  }

  @ParameterizedTest
  @MethodSource("schemesAndForms")
  void aMemberInTheWrongUnitsIsLeftOutEvenDuringTheWarmUp(String scheme, Form form) {
    forSeeds(
        scheme,
        form,
        "wrong units",
        MemberMoments.STRAY,
        random -> {
          int from = anyRound(random) + 2;
          Panel clean = Panel.of(form, from + 20, random);
          List<ScalarDistribution> pools =
              clean
                  .times(1000, from, from + 20, i -> i == 1)
                  .pooled(scheme, random.nextBoolean() ? 0 : 200);
          // The outcome's standard deviation is 1, and a point that is nearer than this is no
          // stray.
          return IntStream.range(from, from + 20)
              .mapToDouble(t -> Math.abs(pools.get(t).mean() - clean.outcome(t)))
              .max()
              .orElseThrow();
        });
  }

  @ParameterizedTest
  @MethodSource("schemesAndForms")
  void aChangeOfUnitsIsFollowedWithinTwentyRounds(String scheme, Form form) {
    forSeeds(
        scheme,
        form,
        "a change of units",
        1.3,
        random -> {
          int at = anyRound(random) + 1;
          double factor = List.of(1e3, 1e-3, 0.1, 100.0, 10.0, 30.0).get(random.nextInt(6));
          Panel clean = Panel.of(form, at + 60, random);
          return clean.times(factor, at, at + 60, i -> true).score(scheme, at + 20, at + 60)
              / factor
              / clean.score(scheme, at + 20, at + 60);
        });
  }

  @ParameterizedTest
  @MethodSource("schemesAndForms")
  void aRunOfZerosIsGotOverWithinTwentyRounds(String scheme, Form form) {
    forSeeds(
        scheme,
        form,
        "a run of zeros",
        1.3,
        random -> {
          int at = anyRound(random);
          int end = at + random.nextInt(5, 100);
          boolean membersToo = random.nextBoolean();
          Panel clean = Panel.of(form, end + 60, random);
          return clean
                  .times(0, at, end, i -> i == 0 || membersToo)
                  .score(scheme, end + 20, end + 60)
              / clean.score(scheme, end + 20, end + 60);
        });
  }
}
