package org.reprise.dsp.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Picks the implementation once, without touching vector classes where the module is missing. */
final class SimdChoice {
  static final Simd PLAIN = new PlainSimd();
  static final Simd BEST = vectorsRunWell() ? new VectorSimd() : PLAIN;

  private SimdChoice() {}

  /** Without fused multiply-add or the optimising compiler, vectors are emulated very slowly. */
  private static boolean vectorsRunWell() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return false;
    }
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm != null
          && vm.getVMOption("UseFMA").getValue().equals("true")
          && vm.getVMOption("TieredStopAtLevel").getValue().equals("4");
    } catch (IllegalArgumentException notHotSpot) {
      return false;
    }
  }
}
