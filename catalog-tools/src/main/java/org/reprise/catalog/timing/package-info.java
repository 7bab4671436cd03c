/** Tells clock errors from shifts of the source, in the delays of repeating events. */
package org.reprise.catalog.timing;
