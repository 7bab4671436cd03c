package org.reprise.jobs.platform.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The local disk, without Hadoop, whose local file system writes checksum files, refuses colons in
 * names, and forks a process per file when its native library is absent.
 */
final class LocalVolume implements Volume {
  @Override
  public Optional<StoredFile> status(Location location) throws IOException {
    try {
      return Optional.of(
          entry(location, Files.readAttributes(location.localPath(), BasicFileAttributes.class)));
    } catch (AccessDeniedException e) {
      throw e;
    } catch (FileSystemException absent) {
      return Optional.empty();
    }
  }

  @Override
  public List<StoredFile> children(Location folder) throws IOException {
    List<StoredFile> children = new ArrayList<>();
    for (Path path : entries(folder.localPath())) {
      try {
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        // Opening a pipe or a device could block for ever.
        if (!attributes.isOther()) {
          children.add(entry(Location.of(path), attributes));
        }
      } catch (FileSystemException e) {
        // A broken link stays in the listing, so that whoever opens it can report the loss.
        if (Files.isSymbolicLink(path)) {
          children.add(new StoredFile(Location.of(path), false, 0, 0));
        } else if (!Files.notExists(path)) {
          throw e;
        }
      }
    }
    return children;
  }

  @Override
  public Object identity(Location folder) throws IOException {
    return folder.localPath().toRealPath();
  }

  @Override
  public InputStream open(Location file) throws IOException {
    return Files.newInputStream(file.localPath());
  }

  @Override
  public OutputStream create(Location file) throws IOException {
    makeFolder(file.parent());
    return new BufferedOutputStream(Files.newOutputStream(file.localPath()), 1 << 16);
  }

  @Override
  public void makeFolder(Location folder) throws IOException {
    // createDirectories alone refuses a link to a folder.
    if (!Files.isDirectory(folder.localPath())) {
      Files.createDirectories(folder.localPath());
    }
  }

  @Override
  public void delete(Location location) throws IOException {
    delete(location.localPath());
  }

  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path child : entries(path)) {
        delete(child);
      }
    }
    Files.deleteIfExists(path);
  }

  @Override
  public void replace(Location from, Location to) throws IOException {
    Files.move(from.localPath(), to.localPath(), StandardCopyOption.ATOMIC_MOVE);
  }

  private static List<Path> entries(Path folder) throws IOException {
    List<Path> paths = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      stream.forEach(paths::add);
    } catch (DirectoryIteratorException e) {
      throw new IOException(e.getMessage(), e);
    }
    return paths;
  }

  private static StoredFile entry(Location location, BasicFileAttributes attributes) {
    boolean folder = attributes.isDirectory();
    return new StoredFile(
        location, folder, folder ? 0 : attributes.size(), attributes.lastModifiedTime().toMillis());
  }
}
