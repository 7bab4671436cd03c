/** Where each channel was and what its gain was, at any date. */
package org.reprise.catalog.station;
