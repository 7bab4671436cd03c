/** What a sweep of thresholds needs besides association: time shifts, shortcuts and intervals. */
package org.reprise.catalog.tune;
