package io.kernelpool.app.view;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.Comparator.reverseOrder;

import io.kernelpool.app.totals.OverallTally;
import io.kernelpool.app.totals.Tally;
import io.kernelpool.wire.Published;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Each member over all tracks, as they are at one moment. */
final class MemberTable {

  private static final int MOST_TRACKS_LISTED = 200;
  private static final Comparator<Views.Member> BEST_FIRST =
      comparing(Views.Member::relativeScore, nullsLast(naturalOrder()))
          .thenComparing(Views.Member::member);
  private static final Comparator<Views.MemberOnTrack> WORST_FIRST =
      comparing(Views.MemberOnTrack::relativeScore, nullsLast(reverseOrder()));

  private final Map<String, Totals> members = new HashMap<>();

  private static final class Totals {
    private final OverallTally sum = new OverallTally();
    private final SortedMap<String, Integer> alerts = new TreeMap<>();
    private final List<TrackBoard> tracks = new ArrayList<>();
    private double shares;
    private int sharing;
    private int mainCause;
  }

  MemberTable(Collection<TrackBoard> tracks) {
    tracks.forEach(this::add);
  }

  private Totals totalsOf(String member) {
    return members.computeIfAbsent(member, name -> new Totals());
  }

  private void add(TrackBoard track) {
    track.book().members().forEach((member, tally) -> enter(member, tally, track));
    for (Published.AlertRecord alert : track.raised()) {
      if (alert.concerns(alert.subject())) {
        List<TrackBoard> own = totalsOf(alert.subject()).tracks;
        // A member that was expected and never came has alerts alone.
        if (own.isEmpty() || own.get(own.size() - 1) != track) {
          enter(alert.subject(), new Tally(), track);
        }
        totalsOf(alert.subject()).alerts.merge(alert.kind(), 1, Integer::sum);
      }
    }
    Published.PooledRecord latest = track.latest();
    Views.Disagreement now = track.disagreement();
    if (latest != null && now != null && !now.causes().isEmpty()) {
      double[] shares = DisagreementWindow.shares(latest.divergences());
      for (int i = 0; i < shares.length; i++) {
        Totals totals = totalsOf(latest.members().get(i));
        totals.shares += shares[i];
        totals.sharing++;
      }
      // Of two members, each is as far from the other.
      totalsOf(now.causes().get(0).member()).mainCause += shares.length > 2 ? 1 : 0;
    }
  }

  private void enter(String member, Tally tally, TrackBoard track) {
    Totals totals = totalsOf(member);
    totals.sum.add(tally, track.book().published());
    totals.tracks.add(track);
  }

  Views.Members all(int limit) {
    return new Views.Members(
        members.size(),
        members.entrySet().stream()
            .map(each -> line(each.getKey(), each.getValue()))
            .sorted(BEST_FIRST)
            .limit(limit)
            .toList());
  }

  private static Views.Member line(String member, Totals totals) {
    OverallTally sum = totals.sum;

    return new Views.Member(
        member,
        sum.tracks(),
        sum.rounds(),
        sum.relativeScore(),
        sum.meanWeight(),
        sum.coverage90(),
        sum.contribution(),
        sum.earnsPlace(),
        Tally.ratio(totals.shares, totals.sharing),
        totals.mainCause,
        totals.alerts);
  }

  Views.@Nullable MemberDetail detail(String member) {
    Totals totals = members.get(member);
    if (totals == null) {
      return null;
    }
    return new Views.MemberDetail(
        line(member, totals),
        totals.sum.tracksAhead(),
        totals.sum.pitCounts(),
        totals.tracks.stream()
            .map(track -> onTrack(member, track))
            .sorted(WORST_FIRST)
            .limit(MOST_TRACKS_LISTED)
            .toList());
  }

  private static Views.MemberOnTrack onTrack(String member, TrackBoard track) {
    Tally tally = track.book().members().getOrDefault(member, new Tally());
    Published.PooledRecord latest = track.latest();
    int at = latest == null ? -1 : latest.members().indexOf(member);
    return new Views.MemberOnTrack(
        track.id().series(),
        track.id().horizon(),
        tally.rounds(),
        tally.relativeScore(),
        tally.meanWeight(),
        tally.coverage90(),
        latest == null || at < 0 ? null : DisagreementWindow.shares(latest.divergences())[at],
        track.raised().stream()
            .filter(alert -> alert.concerns(member))
            .map(Published.AlertRecord::kind)
            .toList());
  }
}
