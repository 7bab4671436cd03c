package org.reprise.jobs.archive.fetch;

import java.net.Authenticator;
import java.net.PasswordAuthentication;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.UserException;

/** A name and password for restricted data. They are never printed, and go to one centre only. */
public final class Credentials {
  private final String user;
  private final char[] password;

  private Credentials(String user, char[] password) {
    this.user = user;
    this.password = password;
  }

  /** From a line of {@code name:password}. The file is read once, so it may be a pipe. */
  public static Credentials read(Path file) {
    String line = TextFiles.head(InputFile.of(file), 10_000).lines().findFirst().orElse("");
    int colon = line.indexOf(':');
    if (colon < 1) {
      throw new UserException(
          file + " does not begin with a line of name:password. Write that in it.");
    }
    // The FDSN specification asks for digests of MD5, which later JDKs turn off.
    System.setProperty("http.auth.digest.reEnabledAlgorithms", "MD5");
    return new Credentials(line.substring(0, colon), line.substring(colon + 1).toCharArray());
  }

  /**
   * For one request. It answers a renewed challenge once, and never gives the password in the
   * clear.
   */
  Authenticator answering(Centre centre) {
    return new Authenticator() {
      private int asked;

      @Override
      protected @Nullable PasswordAuthentication getPasswordAuthentication() {
        boolean hidden =
            "digest".equalsIgnoreCase(getRequestingScheme())
                || "https".equals(getRequestingProtocol());
        return hidden
                && getRequestorType() == RequestorType.SERVER
                && centre.base().getHost().equalsIgnoreCase(getRequestingHost())
                && ++asked <= 2
            ? new PasswordAuthentication(user, password)
            : null;
      }
    };
  }
}
