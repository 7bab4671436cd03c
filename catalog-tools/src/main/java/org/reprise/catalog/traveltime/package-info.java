/**
 * Phase names, and their travel times and slownesses in ak135 (Kennett et al., 1995) or a given
 * model.
 */
package org.reprise.catalog.traveltime;
