/**
 * How far an event can be trusted: its rank, whether it is a ghost, how often chance gives one as
 * strong, and its size. All of it looks at one day, so no result depends on distant days.
 */
package org.reprise.catalog.trust;
