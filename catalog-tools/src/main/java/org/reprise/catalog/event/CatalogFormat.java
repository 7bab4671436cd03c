package org.reprise.catalog.event;

import java.util.function.Consumer;

/**
 * The format that one file was found to be in.
 *
 * @param name what users call it
 * @param reader reads that file
 */
record CatalogFormat(String name, Consumer<CatalogBuilder> reader) {}
