/**
 * Arrivals into events, after Bobrov, Kitov and Zerbo, section 3: first each master's arrivals into
 * candidates, then the conflicts among masters. No result depends on the order of the input.
 */
package org.reprise.catalog.associate;
