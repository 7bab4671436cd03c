/** Catalogues of known events, and their phase picks. */
package org.reprise.catalog.event;
