package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import java.util.List;

/** What happens to templates and continuous data alike before correlation. */
public record Preprocess(
    @Key(
            fallback = "[\"*\"]",
            meaning =
                "The channel codes to use, with `*` and `?`. A lone `*` takes the best ground-motion sensor of each site and location; `?*` takes everything.")
        List<String> channels,
    @Key(
            fallback = "0",
            max = 600,
            unit = "s",
            meaning =
                "Divide each filtered sample by the centred mean of absolute values over this long. 0 is off; 6 is usual.")
        double rmaS,
    @Key(
            fallback = "0",
            max = 100_000,
            unit = "Hz",
            meaning =
                "The rate at which every band is scanned, above twice every `high_hz`. 0 chooses one per band.")
        double sampleRateHz)
    implements Serializable {
  public Preprocess {
    channels = List.copyOf(channels);
  }

  public boolean choosesSensors() {
    return channels.equals(List.of("*"));
  }
}
