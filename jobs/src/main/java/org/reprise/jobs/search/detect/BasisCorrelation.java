package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.rough.Decimation;
import org.reprise.dsp.rough.FirstPass;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.subspace.BasisTraces;
import org.reprise.dsp.subspace.Subspace;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.search.prepare.StageClock;

/** Runs the vectors of families over their stations' data, those of one band and shape together. */
final class BasisCorrelation {
  private record Group(
      String station, Processing processing, Wavefield.Shape shape, boolean balanced) {}

  private record Vector(FamilyOnData family, int number) {
    Wavefield wavefield() {
      return family.subspace().correlated().get(number);
    }
  }

  private final List<float[]> buffers = new ArrayList<>();

  /** Gives each family's traces while they last. */
  void run(
      List<FamilyOnData> families,
      Function<String, Detect> detectAt,
      StageClock clock,
      BiConsumer<FamilyOnData, BasisTraces> sink) {
    families.stream()
        .collect(
            Collectors.groupingBy(
                family -> groupOf(family.head(), detectAt),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach(
            (group, own) -> {
              Detect detect = detectAt.apply(group.station);
              Statistic statistic = Methods.statistic(detect);
              List<Series> data = own.get(0).head().data().matched();
              List<Vector> vectors =
                  own.stream()
                      .flatMap(
                          family ->
                              IntStream.range(0, family.size())
                                  .mapToObj(k -> new Vector(family, k)))
                      .toList();
              List<Wavefield> wavefields = vectors.stream().map(Vector::wavefield).toList();
              ObjIntConsumer<Trace> collect =
                  (trace, v) -> {
                    Vector vector = vectors.get(v);
                    Simd.best()
                        .scale(
                            trace.values(),
                            0,
                            (float) Subspace.scaleOf(vector.wavefield(), statistic),
                            buffer(vector.number, trace.values().length),
                            0,
                            trace.values().length);
                    if (vector.number == vector.family.size() - 1) {
                      clock.charge(StageClock.Stage.CORRELATE);
                      sink.accept(
                          vector.family,
                          new BasisTraces(
                              vector.family.subspace(),
                              buffers.toArray(float[][]::new),
                              trace.stretches()));
                      clock.charge(StageClock.Stage.TRIGGER);
                    }
                  };
              if (group.balanced) {
                new FirstPass(
                        Methods.kernel(detect),
                        data,
                        statistic,
                        new FirstPass.Form(new Decimation(1), group.shape.length(), true))
                    .traces(wavefields, group.shape, collect);
              } else {
                new Correlator(Methods.kernel(detect), data, group.shape, statistic)
                    .correlate(wavefields, collect);
              }
            });
  }

  private static Group groupOf(TemplateOnData head, Function<String, Detect> detectAt) {
    String station = head.template().station();
    return new Group(
        station,
        head.template().processing(),
        head.wavefield().shape(),
        Methods.statistic(detectAt.apply(station)).kind() == Statistic.Kind.STACK
            && head.windows().size() >= FirstPass.FEWEST_ADDED);
  }

  private float[] buffer(int number, int length) {
    if (number == buffers.size()) {
      buffers.add(new float[length]);
    }
    if (buffers.get(number).length != length) {
      buffers.set(number, new float[length]);
    }
    return buffers.get(number);
  }
}
