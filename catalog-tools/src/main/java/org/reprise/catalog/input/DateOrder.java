package org.reprise.catalog.input;

/** How to read a date that ends in its year, such as 03/09/2017. */
public enum DateOrder {
  /** The user has not said, so the dates must show it themselves. */
  UNKNOWN,
  DMY,
  MDY
}
