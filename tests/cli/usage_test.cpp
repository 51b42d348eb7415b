#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

namespace rackpanel::test {

class UsageTest : public QObject
{
    Q_OBJECT

private slots:
    void theHelpsDemoExamplesRun()
    {
        const Ending help = rackctl("--help");
        QCOMPARE(help.text(), help.out);
        const QStringList examples = help.out.split('\n').filter("  rackctl --demo ");
        QVERIFY(examples.size() >= 4);
        for (const QString &example : examples) {
            const Ending ending = rackctl(example.section("rackctl ", 1));
            QVERIFY2(!ending.out.isEmpty() && ending.text() == ending.out,
                     qPrintable(example + '\n' + ending.text()));
        }
        VERIFY_HAS(rackctl("--version").text(),
                   QRegularExpression("^rackctl 0\\.4\\.0( \\([0-9a-f]+\\))?\n$"));
    }

    void eachCommandHasItsOwnHelp()
    {
        static const QRegularExpression listed(R"(^  ([a-z-]+(?: [a-z]+(?= |$))?))",
                                               QRegularExpression::MultilineOption);
        QStringList examples;
        int commands = 0;
        const QString all = rackctl("--help").out.section("Commands:", 1).section("\n\n", 0, 0);
        for (const QRegularExpressionMatch &match : listed.globalMatch(all)) {
            const QString name = match.captured(1);
            const Ending help = rackctl(name + " --help");
            QVERIFY2(help.text() == help.out && help.out.startsWith("Usage: rackctl " + name),
                     qPrintable(help.text()));
            VERIFY_HAS(help.out.section("For example:", 1).section("\n\n", 0, 0), name);
            examples += help.out.split('\n').filter("  rackctl --demo ");
            ++commands;
        }
        QVERIFY(commands > 30);
        for (const QString &example : std::as_const(examples)) {
            const Ending ending = rackctl(example.section("rackctl ", 1));
            QVERIFY2(ending.status == 0, qPrintable(example + '\n' + ending.text()));
        }
        QCOMPARE(rackctl("help route").out, rackctl("--demo route 1 2 -h").out);
        VERIFY_HAS(rackctl("labels --help").out, "rackctl labels import FILE");
    }

    void explainsAWrongCall_data()
    {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("cause");
        for (
            const auto &[line, cause] : QList<std::pair<QString, QString>>{
                {"--demo", "A command is needed. Choose from: status, route"},
                {"--demo rout 1 1", "no command \"rout\". Choose from: status, route"},
                {"--demo route camra Projector",
                 R"(the input "camra". Nearest: "Camera" (hall, input 2), "Camera" (preview, input 2).)"},
                {"--demo route Camera monitor", R"(Nearest: "Stage monitor" (hall, output 3).)"},
                {"--demo route Camera xylophone", "No label is close to it."},
                {"--demo route Camera Bar", R"("Camera" is on hall, preview; "Bar" is on foyer.)"},
                {"--demo labels", "choose from: export, import."},
                {"--demo presets remove a", "choose from: show, rename, duplicate, delete"},
                {"--demo route 1", "Usage: rackctl route INPUT OUTPUT..."},
                {"--demo save Film night", "Usage: rackctl save NAME"},
                {"--demo route 1 1 --dry-run", "--dry-run does not go with \"route\""},
                {"--demo save a --for 5", "--for does not go with \"save\""},
                {"--demo status --jsno", "jsno"},
                {"--demo status --device hall --device foyer", "given twice"},
                {"--demo status --device=", "got an empty one"},
                {"--demo --rack a status", "only one of"},
                {"--port sim status", "--port and --model go together"},
                {"--port sim --model VS-909 status", "VS-808, VS-606, VS-1202N"},
                {"--rack absent.json status", "Cannot read "},
                {"--demo labels import absent.csv", "Cannot read absent.csv"},
                {"detect", "Give --port"},
                {"simulate VS-909 --listen 0", "VS-808, VS-606, VS-1202N"},
                {"simulate VS-808", "either --link PATH"},
                {"simulate VS-808 --machines 1,9 --listen 0", "from 1 to 8"}})
            QTest::newRow(qPrintable(line)) << line << cause;
    }

    void explainsAWrongCall()
    {
        QFETCH(const QString, line);
        QFETCH(const QString, cause);
        VERIFY_FAILS(rackctl(line, Scratch().path()), 2, cause);
    }

    void usesTheRackInTheConfigFolder()
    {
        const QString path = qEnvironmentVariable("XDG_CONFIG_HOME") + "/rackpanel/rack.json";
        VERIFY_FAILS(rackctl("status"), 2, "There is no rack at " + path);
        const Venue venue;
        venue.files.write(path, venue.files.read("rack.json"));
        QCOMPARE(rackctl("relay on fan").text(), "power, relay 3 (Fan): on\n");
        QCOMPARE(venue.relaysOn(), "3");
    }

    void lostOutputIsAFailureButSwitchingGoesOn()
    {
        SKIP_ON_WINDOWS("/dev/full");
        const Venue venue;
        Program shell({"-c", "exec \"$0\" --rack rack.json route 5 1 2 --device hall >/dev/full",
                       PROGRAMS_DIR "/rackctl"},
                      venue.files.path(), "sh");
        VERIFY_FAILS(shell.finish(), 1, "Cannot write to standard output");
        QCOMPARE(venue.video.routes(), "5 5 3 4 5 6 7 8");
    }
};

RACKPANEL_SUITE(UsageTest)

} // namespace rackpanel::test

#include "usage_test.moc"
