package org.reprise.jobs.analysis.tune;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.cover.Discs;
import org.reprise.catalog.cover.SphereTree;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.Reference;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.search.associate.EventRows;
import org.reprise.jobs.search.associate.Geometry;
import org.reprise.jobs.search.run.Exposure;
import org.reprise.jobs.search.template.Master;

/**
 * The reference events, as they stand to a run's masters.
 *
 * @param findable those in the scanned time with a master near them, other than themselves
 * @param masters those that are masters
 */
record Truth(Reference reference, Geometry geometry, BitSet findable, BitSet masters)
    implements Serializable {
  static Truth of(Reference reference, Geometry geometry, Exposure exposure) {
    List<Master> all = List.copyOf(geometry.masters().values());
    int[] times = new int[reference.events().size()];
    all.stream()
        .mapToInt(m -> reference.find(m.originTime(), m.epicentre()))
        .filter(own -> own != Reference.NONE)
        .forEach(own -> times[own]++);
    List<GeoPoint> placed = all.stream().map(Master::epicentre).filter(GeoPoint::isKnown).toList();
    // A master without a position may be near anything.
    int anywhere = all.size() - placed.size();
    Discs near =
        new Discs(
            SphereTree.of(placed),
            reference.events().stream().map(CatalogEvent::epicentre).toList(),
            reference.matchKm());
    Truth truth = new Truth(reference, geometry, new BitSet(), new BitSet());
    for (int i = 0; i < times.length; i++) {
      truth.findable.set(
          i,
          exposure.covers(reference.events().get(i).time()) && near.open(i) + anywhere > times[i]);
      truth.masters.set(i, times[i] > 0);
    }
    return truth;
  }

  int eventOf(Candidate candidate) {
    return reference.find(
        candidate.originMicros(), geometry.master(candidate.masterId()).epicentre());
  }

  boolean isSelfMatch(Candidate candidate) {
    Master master = geometry.master(candidate.masterId());
    int event = eventOf(candidate);
    return EventRows.isSelfMatch(candidate.originMicros(), master)
        || (event != Reference.NONE
            && event == reference.find(master.originTime(), master.epicentre()));
  }

  boolean isNew(Candidate candidate) {
    return !isSelfMatch(candidate) && eventOf(candidate) == Reference.NONE;
  }
}
