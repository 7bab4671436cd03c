import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** Runs YARN's minicluster until killed, and writes its clients' yarn-site.xml into a folder. */
final class Yarn {
  public static void main(String[] arguments) throws Exception {
    YarnConfiguration conf = new YarnConfiguration();
    Map.of(
            "yarn.resourcemanager.hostname", "localhost",
            "yarn.nodemanager.hostname", "localhost",
            "yarn.scheduler.capacity.root.queues", "default",
            "yarn.scheduler.capacity.root.default.capacity", "100",
            "yarn.scheduler.capacity.maximum-am-resource-percent", "1",
            "yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192",
            "yarn.nodemanager.disk-health-checker.enable", "false")
        .forEach(conf::set);
    MiniYARNCluster cluster = new MiniYARNCluster("yarn", 1, 1, 1);
    cluster.init(conf);
    cluster.start();
    if (!cluster.waitForNodeManagersToConnect(60_000)) {
      throw new IllegalStateException("no node manager joined");
    }
    Configuration site = new Configuration(false);
    for (String key :
        new String[] {YarnConfiguration.RM_ADDRESS, YarnConfiguration.RM_SCHEDULER_ADDRESS}) {
      site.set(key, cluster.getConfig().get(key));
    }
    try (OutputStream out = Files.newOutputStream(Path.of(arguments[0], "yarn-site.xml"))) {
      site.writeXml(out);
    }
    System.out.println("YARN is ready");
    Thread.currentThread().join();
  }
}
