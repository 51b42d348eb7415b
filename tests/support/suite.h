#pragma once

#include "core/platform/terminal.h"

#include <QOperatingSystemVersion>
#include <QTest>

#include <functional>
#include <memory>

namespace rackpanel::test {

inline constexpr bool isWindows =
    QOperatingSystemVersion::currentType() == QOperatingSystemVersion::Windows;

bool registerSuite(const char *file, std::function<std::unique_ptr<QObject>()> create);

/// Makes `folder` the home of this process and its children, so that no user's file is touched.
void useAsHome(const QString &folder);

/// Runs the suite that the first argument names, in a home folder of its own. The other arguments
/// go to Qt Test.
int runSuite(QStringList arguments);

/// The body of a test program's main().
template <typename Application>
[[noreturn]] void runSuiteIn(int argc, char **argv)
{
    exitProcess([&] {
        const Application application(argc, argv);
        return runSuite(Application::arguments());
    }());
}

} // namespace rackpanel::test

/// Makes a test class the suite NAME, where its file is NAME_test.cpp.
#define RACKPANEL_SUITE(Class)                                                                     \
    [[maybe_unused]] static const bool registered##Class =                                         \
        rackpanel::test::registerSuite(__FILE__, [] { return std::make_unique<Class>(); });

/// Ends a test that needs what Windows lacks.
#define SKIP_ON_WINDOWS(need)                                                                      \
    do {                                                                                           \
        if (rackpanel::test::isWindows)                                                            \
            QSKIP("This needs " need ".");                                                         \
    } while (false)
