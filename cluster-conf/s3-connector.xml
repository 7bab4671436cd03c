<?xml version="1.0" encoding="UTF-8"?>
<!-- The jars that the launcher needs for S3. This copies them into a folder:
       mvn -f s3-connector.xml -DoutputDirectory=FOLDER -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.reprise</groupId>
  <artifactId>s3-connector</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-aws</artifactId>
      <!-- That of the Hadoop inside the launcher's Spark. -->
      <version>3.5.0</version>
    </dependency>
  </dependencies>

  <build>
    <defaultGoal>org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies</defaultGoal>
  </build>
</project>
