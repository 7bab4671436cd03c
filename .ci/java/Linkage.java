import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.tree.ClassNode;

/**
 * Prints each class, field and method that Reprise's classes in a jar refer to and the class path
 * lacks. The JVM would find out only on reaching the instruction. ASM comes with Spark.
 */
final class Linkage {
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;
  private static final Map<String, Optional<ClassNode>> CLASSES = new HashMap<>();

  public static void main(String[] arguments) throws IOException {
    Set<String> missing = new TreeSet<>();
    int classes = 0;
    try (ZipFile jar = new ZipFile(arguments[0])) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("org/reprise/.*\\.class")) {
          check(new ClassReader(jar.getInputStream(entry)), missing);
          classes++;
        }
      }
    }
    missing.forEach(System.out::println);
    System.out.println(classes + " classes");
  }

  private static void check(ClassReader user, Set<String> missing) {
    char[] buffer = new char[user.getMaxStringLength()];
    for (int item = 1; item < user.getItemCount(); item++) {
      int at = user.getItem(item);
      int tag = at == 0 ? 0 : user.readByte(at - 1);
      if (tag == CLASS) {
        String name = user.readUTF8(at, buffer);
        if (!name.startsWith("[") && find(name).isEmpty()) {
          missing.add(user.getClassName() + " needs " + name);
        }
      } else if (tag >= FIELD && tag <= INTERFACE_METHOD) {
        String owner = user.readClass(at, buffer);
        int member = user.getItem(user.readUnsignedShort(at + 2));
        String signature = user.readUTF8(member, buffer) + " " + user.readUTF8(member + 2, buffer);
        // The methods of a handle take any signature.
        if (!owner.matches("\\[.*|java/lang/invoke/.*") && !has(owner, signature)) {
          missing.add(user.getClassName() + " needs " + owner + "." + signature);
        }
      }
    }
  }

  private static boolean has(String owner, String signature) {
    ClassNode type = find(owner).orElse(null);
    if (type == null) {
      return false;
    }
    return Stream.concat(
                type.fields.stream().map(field -> field.name + " " + field.desc),
                type.methods.stream().map(method -> method.name + " " + method.desc))
            .anyMatch(signature::equals)
        || (!signature.startsWith("<init>")
            && Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream())
                .anyMatch(parent -> has(parent, signature)));
  }

  private static Optional<ClassNode> find(String name) {
    return CLASSES.computeIfAbsent(name, Linkage::read);
  }

  private static Optional<ClassNode> read(String name) {
    try (InputStream in = ClassLoader.getSystemResourceAsStream(name + ".class")) {
      if (in == null) {
        return Optional.empty();
      }
      byte[] bytes = in.readAllBytes();
      // ASM refuses the classes of a JDK newer than itself, though their members read the same.
      bytes[7] = (byte) Math.min(bytes[7], 61);
      ClassNode type = new ClassNode();
      new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
      return Optional.of(type);
    } catch (IOException e) {
      throw new IllegalStateException(name, e);
    }
  }
}
