package org.reprise.catalog.traveltime;

import edu.sc.seis.TauP.SeismicPhaseFactory;
import edu.sc.seis.TauP.TauModel;
import edu.sc.seis.TauP.TauModelException;
import edu.sc.seis.TauP.TauModelLoader;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** TauP's ak135, and the curves taken from it so far. Only one thread at a time enters TauP. */
final class Ak135 {
  /** Room for the first P and S, which take 12 curves a depth, and 11 more at every km to 700. */
  private static final int MAX_CURVES = 16_384;

  private static final TauModel MODEL = load();
  private static final Map<Key, Curve> CURVES = new ConcurrentHashMap<>();

  private record Key(String phase, int depthKm) {}

  private Ak135() {}

  /** The curve of a TauP phase; an empty one if there is no such phase from that depth. */
  static Curve curve(String phase, int depthKm) {
    Key key = new Key(phase, depthKm);
    Curve known = CURVES.get(key);
    return known != null ? known : traceOnce(key);
  }

  private static synchronized Curve traceOnce(Key key) {
    if (CURVES.size() >= MAX_CURVES) {
      CURVES.remove(CURVES.keySet().iterator().next());
    }
    return CURVES.computeIfAbsent(key, Ak135::trace);
  }

  private static Curve trace(Key key) {
    if (key.phase().isBlank() || key.depthKm() >= MODEL.getCmbDepth()) {
      return Curve.NONE;
    }
    try {
      return Curve.of(
          SeismicPhaseFactory.createPhase(key.phase(), MODEL.depthCorrect(key.depthKm())));
    } catch (TauModelException | IllegalArgumentException notAPhase) {
      return Curve.NONE;
    }
  }

  private static TauModel load() {
    try {
      return TauModelLoader.load("ak135");
    } catch (TauModelException e) {
      throw new IllegalStateException("TauP's jar lacks ak135", e);
    }
  }
}
