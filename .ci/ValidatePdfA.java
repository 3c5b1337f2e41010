import java.io.File;
import java.util.Scanner;
import java.util.TreeSet;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;

/** Reads file names, one a line, and answers each with the rules of PDF/A-3u that it breaks. */
public class ValidatePdfA {
    public static void main(String[] arguments) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        var foundry = Foundries.defaultInstance();
        var names = new Scanner(System.in, "UTF-8");
        while (names.hasNextLine()) {
            var file = new File(names.nextLine());
            try (var parser = foundry.createParser(file, PDFAFlavour.PDFA_3_U)) {
                var result = foundry.createValidator(PDFAFlavour.PDFA_3_U, false).validate(parser);
                var broken = new TreeSet<String>();
                for (var failure : result.getTestAssertions()) {
                    broken.add(failure.getRuleId().getClause() + " " + failure.getMessage());
                }
                var verdict = result.isCompliant() ? "valid" : "invalid";
                System.out.println(String.join("\t", file.getName(), verdict, String.join("; ", broken)));
            }
        }
    }
}
