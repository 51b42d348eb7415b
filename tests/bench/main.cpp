#include "tests/bench/benches.h"
#include "tests/support/suite.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char *argv[])
{
    using namespace rackpanel::bench;
    const std::vector<std::pair<QString, void (*)()>> all{
        {"recall", recall},     {"families", families}, {"relays", relays},     {"pulse", pulse},
        {"steps", steps},       {"levels", levels},     {"links", links},       {"click", click},
        {"matrix", matrix},     {"windows", windows},   {"videohub", videohub}, {"web", web},
        {"streams", streams},   {"mqtt", mqtt},         {"rooms", rooms},       {"scale", scale},
        {"library", library},   {"edits", edits},       {"launch", launch},     {"idle", idle},
        {"handover", handover}, {"activity", activity}, {"schedule", schedule}, {"soak", soak}};

    const QTemporaryDir home;
    rackpanel::test::useAsHome(home.path());
    if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);

    QStringList names;
    for (const auto &[name, run] : all)
        names << name;
    const QStringList wanted = argc > 1 ? QCoreApplication::arguments().sliced(1) : names;
    for (const QString &name : wanted) {
        if (!names.contains(name)) {
            qWarning("There is no \"%s\". Choose from: %s", qPrintable(name),
                     qPrintable(names.join(' ')));
            return 2;
        }
        all.at(names.indexOf(name)).second();
    }
}
