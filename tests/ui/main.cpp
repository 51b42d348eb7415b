#include "tests/support/suite.h"

#include <QApplication>

int main(int argc, char *argv[])
{
    QCoreApplication::setApplicationName("rackpanel");
    QCoreApplication::setApplicationVersion(RACKPANEL_VERSION);
    const QApplication application(argc, argv);
    return rackpanel::test::runSuite(QCoreApplication::arguments());
}
