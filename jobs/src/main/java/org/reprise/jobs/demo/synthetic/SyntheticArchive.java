package org.reprise.jobs.demo.synthetic;

import java.nio.file.Path;

/**
 * A scenario on disk.
 *
 * @param waveforms the root of an SDS tree of miniSEED day files
 * @param stations StationXML, with gains
 * @param masters a plain catalogue of the masters
 * @param planted a plain catalogue of every source, masters included
 * @param settings TOML that names the arrays
 */
public record SyntheticArchive(
    Path waveforms, Path stations, Path masters, Path planted, Path settings) {}
