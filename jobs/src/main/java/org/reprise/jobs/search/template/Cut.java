package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.List;

/** What came of one master at one station. */
public record Cut(String masterId, List<Template> templates, List<Skip> skips)
    implements Serializable {}
