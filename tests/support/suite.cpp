#include "tests/support/suite.h"

#include <QFileInfo>
#include <QLocale>
#include <QTemporaryDir>

#include <map>

namespace rackpanel::test {
namespace {

auto &suites()
{
    static std::map<QString, std::function<std::unique_ptr<QObject>()>> all;
    return all;
}

} // namespace

bool registerSuite(const char *file, std::function<std::unique_ptr<QObject>()> create)
{
    return suites().emplace(QFileInfo(file).baseName().chopped(5), std::move(create)).second;
}

void useAsHome(const QString &folder)
{
    for (const char *variable :
         {"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "APPDATA", "LOCALAPPDATA"})
        qputenv(variable, folder.toLocal8Bit());
}

int runSuite(QStringList arguments)
{
    const auto suite = suites().find(arguments.value(1));
    if (suite == suites().end()) {
        for (const auto &[name, create] : suites())
            qInfo("%s", qPrintable(name));
        return 2;
    }
    const QTemporaryDir home;
    useAsHome(home.path());
    QLocale::setDefault(QLocale::c());
    arguments.removeAt(1);
    return QTest::qExec(suite->second().get(), arguments);
}

} // namespace rackpanel::test
