package io.muster.store;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleNameEndingWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.muster.store.control.advisories.Advisories;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.Eraser;
import io.muster.store.ingest.roster.LockedEndpoints;
import io.muster.store.ingest.software.Holders;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the table of the store's four parts in docs/architecture.md. */
class PartsTest {
    private static final String INGEST = "io.muster.store.ingest..";
    private static final String QUERY = "io.muster.store.query..";
    private static final String CONTROL = "io.muster.store.control..";
    private static final String SUPPORT = "io.muster.store.support..";

    private static final DescribedPredicate<JavaClass> INGEST_WRITERS = resideInAnyPackage(
                    "io.muster.store.ingest", "io.muster.store.ingest.retention")
            .or(resideInAnyPackage(INGEST).and(simpleNameEndingWith("Writer")))
            .or(belongToAnyOf(LockedEndpoints.class, Holders.Update.class));

    private static JavaClasses store;

    @BeforeAll
    static void importClasses() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        store = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("io.muster.store");
    }

    @Test
    void everyClassIsInOneOfTheFourParts() {
        classes()
                .that()
                .doNotHaveSimpleName("package-info")
                .should()
                .resideInAnyPackage(INGEST, QUERY, CONTROL, SUPPORT)
                .check(store);
    }

    @Test
    void supportUsesNoOtherPart() {
        forbid(SUPPORT, resideInAnyPackage(INGEST, QUERY, CONTROL));
    }

    @Test
    void ingestUsesOnlySupport() {
        forbid(INGEST, resideInAnyPackage(QUERY, CONTROL));
    }

    @Test
    void queryUsesOnlyTheReadSideOfIngest() {
        forbid(QUERY, INGEST_WRITERS);
    }

    @Test
    void queryUsesOnlyTheReadSideOfControl() {
        forbid(QUERY, resideInAnyPackage(CONTROL).and(not(belongToAnyOf(Advisories.class, Validators.class))));
        noClasses()
                .that()
                .resideInAPackage(QUERY)
                .should()
                .callMethod(Advisories.class, "catchUp")
                .check(store);
    }

    @Test
    void controlUsesOnlyTheReadSideOfIngestAndTheEraser() {
        forbid(CONTROL, resideInAnyPackage(QUERY).or(INGEST_WRITERS.and(not(belongToAnyOf(Eraser.class)))));
    }

    @Test
    void onlyDeletionAndEnrollmentUseTheEraser() {
        noClasses()
                .that()
                .resideOutsideOfPackage(INGEST)
                .and()
                .haveNameNotMatching(".*\\.(Deletion|Enrollments)")
                .should()
                .dependOnClassesThat(belongToAnyOf(Eraser.class))
                .check(store);
    }

    private static void forbid(String part, DescribedPredicate<JavaClass> used) {
        noClasses()
                .that()
                .resideInAPackage(part)
                .should()
                .dependOnClassesThat(used)
                .check(store);
    }
}
