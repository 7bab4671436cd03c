/** How well masters cover a catalogue: neighbours, small sets of masters, and families. */
package org.reprise.catalog.cover;
