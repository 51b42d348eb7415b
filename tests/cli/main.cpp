#include "tests/support/suite.h"

int main(int argc, char *argv[])
{
    rackpanel::test::runSuiteIn<QCoreApplication>(argc, argv);
}
