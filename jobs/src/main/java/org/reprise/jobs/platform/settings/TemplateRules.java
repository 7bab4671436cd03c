package org.reprise.jobs.platform.settings;

import java.io.Serializable;

/** What a master's recording needs to become a template. */
public record TemplateRules(
    @Key(fallback = "2", meaning = "The waveform signal-to-noise ratio that a template needs.")
        double minSnr)
    implements Serializable {}
