package org.reprise.jobs.platform.storage;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.reprise.catalog.input.UserException;

/**
 * Where a file or folder is: on the local disk, or on any Hadoop file system. Never a glob. Make
 * one with {@link #of}.
 *
 * @param uri absolute, with a scheme. A {@code file} URI is percent-encoded; any other is literal,
 *     as Hadoop writes it.
 */
public record Location(@JsonValue String uri) implements Serializable, Comparable<Location> {
  private static final String LOCAL = "file://";

  /** One slash marks a URI for well-known schemes only, as a local name may end in a colon. */
  private static final Pattern URI_PARTS =
      Pattern.compile("(?is)(?:([a-z][a-z0-9+.-]*)://([^/]*)|(file|hdfs|viewfs):(?=/))(.*)");

  /** A URI, or else a local path, which is taken literally and made absolute. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Location of(String userText) {
    if (userText.isEmpty()) {
      throw new UserException("A path is empty. Name a file or folder; . is the current one.");
    }
    Matcher parts = URI_PARTS.matcher(userText);
    try {
      if (!parts.matches()) {
        return of(Path.of(userText));
      }
      boolean twoSlashes = parts.group(1) != null;
      String scheme = parts.group(twoSlashes ? 1 : 3).toLowerCase(Locale.ROOT);
      String authority = twoSlashes ? parts.group(2) : "";
      String path = parts.group(4).isEmpty() ? "/" : parts.group(4);
      if (!scheme.equals("file")) {
        return of(new org.apache.hadoop.fs.Path(scheme, authority, path));
      }
      if (!authority.isEmpty() && !authority.equals("localhost")) {
        throw new UserException(
            userText
                + " names the host "
                + authority
                + ". Write a local file as file:///absolute/path, or as a plain path.");
      }
      return of(decode(path));
    } catch (InvalidPathException e) {
      throw new UserException(
          userText
              + " is not a usable path: "
              + e.getReason()
              + ". Names beyond ASCII need a UTF-8 locale.",
          e);
    } catch (IllegalArgumentException e) {
      throw new UserException(
          userText + " is not a usable URI. Write it as scheme://host/path.", e);
    }
  }

  public static Location of(Path path) {
    return fromAbsolute(withoutDots(path.toAbsolutePath()));
  }

  static Location of(org.apache.hadoop.fs.Path qualified) {
    URI uri = qualified.toUri();
    String authority = uri.getAuthority() == null ? "" : uri.getAuthority();
    return new Location(uri.getScheme() + "://" + authority + uri.getPath());
  }

  /** The entry of this folder with the given name, or a path of names joined by slashes. */
  public Location child(String name) {
    if (isLocal()) {
      return of(Path.of(localPath().toString(), name));
    }
    return of(uri + "/" + name);
  }

  /** The folder that holds this; the root is its own parent. */
  public Location parent() {
    return of(uri.substring(0, uri.lastIndexOf('/') + 1));
  }

  /** The last name of the path; empty for the root. */
  public String name() {
    String text = toString();
    return text.substring(text.lastIndexOf('/') + 1);
  }

  public Optional<Path> local() {
    return isLocal() ? Optional.of(localPath()) : Optional.empty();
  }

  /** For libraries that read through Hadoop themselves. */
  public org.apache.hadoop.fs.Path hadoopPath() {
    return isLocal()
        ? new org.apache.hadoop.fs.Path(URI.create(uri))
        : new org.apache.hadoop.fs.Path(uri);
  }

  @Override
  public int compareTo(Location other) {
    return uri.compareTo(other.uri);
  }

  /** For messages: a plain path when local. */
  @Override
  public String toString() {
    return isLocal() ? localPath().toString() : uri;
  }

  boolean isLocal() {
    return uri.startsWith(LOCAL);
  }

  Path localPath() {
    return Path.of(URI.create(uri));
  }

  private static Location fromAbsolute(Path path) {
    // toUri adds a slash to a folder that exists, which must not make it another location.
    String uri = path.toUri().toString();
    return new Location(
        path.getNameCount() > 0 && uri.endsWith("/") ? uri.substring(0, uri.length() - 1) : uri);
  }

  /** The path of a file URI. Text that is not percent-encoded is taken literally. */
  private static Path decode(String path) {
    try {
      return Path.of(URI.create(LOCAL + path));
    } catch (IllegalArgumentException notEncoded) {
      return Path.of(path);
    }
  }

  /** Drops . and .. as the system would: after a symbolic link, .. is the target's parent. */
  private static Path withoutDots(Path path) {
    for (int i = path.getNameCount() - 1; i >= 0; i--) {
      if (path.getName(i).toString().equals("..")) {
        Path head = path.resolveSibling("/").resolve(path.subpath(0, i + 1));
        try {
          Path real = head.toRealPath();
          return i + 1 == path.getNameCount()
              ? real
              : real.resolve(path.subpath(i + 1, path.getNameCount())).normalize();
        } catch (IOException missing) {
          return path.normalize();
        }
      }
    }
    return path.normalize();
  }
}
