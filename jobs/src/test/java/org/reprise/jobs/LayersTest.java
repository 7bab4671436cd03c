package org.reprise.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("-tests.jar"))
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.reprise");

  @Test
  void signalProcessingKnowsNoFilesCataloguesOrSpark() {
    noClasses()
        .that()
        .resideInAPackage("org.reprise.dsp..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.reprise.catalog..",
            "org.reprise.jobs..",
            "org.apache.spark..",
            "org.apache.hadoop..",
            "java.nio.file..")
        .check(PRODUCT);
  }

  @Test
  void catalogueToolsKnowNoSpark() {
    noClasses()
        .that()
        .resideInAPackage("org.reprise.catalog..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.reprise.jobs..", "org.apache.spark..", "org.apache.hadoop..")
        .check(PRODUCT);
  }

  @Test
  void packagesDoNotDependOnEachOtherInCircles() {
    slices().matching("org.reprise.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
  }
}
