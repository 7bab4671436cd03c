/** Spans of absolute time. */
package org.reprise.catalog.time;
