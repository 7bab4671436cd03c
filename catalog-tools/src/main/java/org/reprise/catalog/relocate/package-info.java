/** Relative location of similar events from their correlation delays. */
package org.reprise.catalog.relocate;
