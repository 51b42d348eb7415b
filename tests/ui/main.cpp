#include "core/base/version.h"
#include "tests/support/suite.h"

#include <QApplication>

// Qt 6.4 never frees the 16-byte recogniser that it makes for each scrollable view.
extern "C" const char *__lsan_default_suppressions() // NOLINT(bugprone-reserved-identifier)
{
    return "leak:QScroller::grabGesture\n";
}

int main(int argc, char *argv[])
{
    QCoreApplication::setApplicationName("rackpanel");
    QCoreApplication::setApplicationVersion(rackpanel::versionText());
    rackpanel::test::runSuiteIn<QApplication>(argc, argv);
}
