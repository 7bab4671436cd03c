package org.reprise.jobs.report;

import java.util.Locale;
import org.reprise.catalog.event.Reference;
import org.reprise.jobs.chart.Ink;
import org.reprise.jobs.run.Event;

/** What an event is to the catalogues. */
enum Standing {
  NEW(Ink.RED),
  LISTED(Ink.BLUE),
  MASTER(Ink.BLACK);

  final Ink ink;

  Standing(Ink ink) {
    this.ink = ink;
  }

  static Standing of(Event event, Reference known) {
    return event.isMaster()
        ? MASTER
        : known.find(event.originTime(), event.epicentre()) == Reference.NONE ? NEW : LISTED;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
