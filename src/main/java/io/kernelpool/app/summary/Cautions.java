package io.kernelpool.app.summary;

import io.kernelpool.app.totals.Tally;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.scheme.group.MemberMoments;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers what the overall figures leave out, or are misled by, and puts it in words. */
final class Cautions {
  private static final int MOST_NAMED = 3;

  private final SortedSet<String> leaking = new TreeSet<>(NaturalOrder.OF_NAMES);
  private final SortedSet<String> dead = new TreeSet<>(NaturalOrder.OF_NAMES);
  private boolean anyAlive;
  private long absurdRounds;
  private int absurdTracks;
  private double worstExcess;
  private @Nullable Round worst;

  /**
   * A round that may prove absurd.
   *
   * @param culprit the member that scored far worse than the middle one; null if none did
   */
  record Round(RoundId id, double equalScore, @Nullable String culprit) {
    static Round of(Scores scores, double equalScore) {
      double middle =
          MemberMoments.lowMedian(
              scores.members().values().stream().mapToDouble(Scores.Member::score).toArray());
      Map.Entry<String, Scores.Member> last =
          Collections.max(
              scores.members().entrySet(),
              Comparator.comparingDouble(each -> each.getValue().score()));
      return new Round(
          scores.round(),
          equalScore,
          last.getValue().score() > MemberMoments.STRAY * middle ? last.getKey() : null);
    }
  }

  /** Returns false if the member was known to leak already. */
  boolean addLeak(String member) {
    return leaking.add(member);
  }

  /** Takes a track's whole tally, and the round in which the equal pool scored worst. */
  void add(TrackId track, Tally whole, Round ofTrack) {
    anyAlive |= !whole.isDead();
    if (whole.isDead()) {
      dead.add(track.series());
    }
    if (whole.absurdRounds() > 0) {
      absurdRounds += whole.absurdRounds();
      absurdTracks++;
      if (ofTrack.equalScore / whole.absurdFrom() > worstExcess) {
        worstExcess = ofTrack.equalScore / whole.absurdFrom();
        worst = ofTrack;
      }
    }
  }

  /**
   * {@code unlike} are the members and schemes of which some track was left out as unlike the
   * others.
   */
  List<String> sentences(List<String> unlike) {
    List<String> sentences = new ArrayList<>();
    if (!leaking.isEmpty()) {
      sentences.add(
          "Warning: "
              + named(leaking)
              + " may have seen the outcome, and then no gain here will last.");
    }
    if (worst != null) {
      sentences.add(
          "Left out of the advice and the overall scores: %s with absurd scores, on %s. The worst is %s, horizon %d, target %s; check %s."
              .formatted(
                  Text.counted(absurdRounds, "round"),
                  Text.counted(absurdTracks, "track"),
                  Text.printable(worst.id.series()),
                  worst.id.horizon(),
                  Text.printable(worst.id.target()),
                  worst.culprit == null
                      ? "its outcome"
                      : "the forecast of " + Text.printable(worst.culprit)));
    }
    if (anyAlive && !dead.isEmpty()) {
      sentences.add(
          "Left out of the advice and the overall scores, since the outcome never changes: "
              + named(dead)
              + ".");
    }
    if (!unlike.isEmpty()) {
      sentences.add(
          "The overall score of "
              + named(unlike)
              + " leaves out a track where it is utterly unlike on the others.");
    }
    return sentences;
  }

  private static String named(Collection<String> names) {
    return names.stream().limit(MOST_NAMED).map(Text::printable).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
