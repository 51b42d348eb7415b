#include "app/cli/async_output.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QScopeGuard>

#include <array>

#include <fcntl.h>
#include <unistd.h>

namespace rackpanel::test {

class AsyncOutputTest : public QObject
{
    Q_OBJECT

private slots:
    void linesThatNobodyReadsAreCountedOnce()
    {
        std::array<int, 2> ends{};
        QCOMPARE(::pipe(ends.data()), 0);
        ::fcntl(ends[0], F_SETFL, O_NONBLOCK);
        const auto restore =
            qScopeGuard([saved = ::dup(STDERR_FILENO), handler = qInstallMessageHandler(nullptr)] {
                ::dup2(saved, STDERR_FILENO);
                qInstallMessageHandler(handler);
            });
        ::dup2(ends[1], STDERR_FILENO);

        cli::AsyncOutput output;
        output.limitBacklog(1000);
        // The first line is more than a pipe holds, so it is still waiting when the others come.
        output.write(Console::Stream::Err, QString(1'000'000, 'x') + '\n');
        for (int count = 0; count < 50; ++count)
            output.write(Console::Stream::Err, "dropped\n");

        QByteArray read;
        const auto readThrough = [&](const char *end) {
            return waitUntil([&] {
                std::array<char, 65536> bytes{};
                const ssize_t count = ::read(ends[0], bytes.data(), bytes.size());
                return read.append(bytes.data(), std::max<ssize_t>(count, 0)).endsWith(end);
            });
        };
        QVERIFY(readThrough("being read.\n"));
        output.write(Console::Stream::Err, "kept\n");
        QVERIFY(readThrough("kept\n"));
        QCOMPARE(read.count('\n'), 3);
        VERIFY_HAS(read.right(200), "50 lines were left out");
    }
};

RACKPANEL_SUITE(AsyncOutputTest)

} // namespace rackpanel::test

#include "async_output_unix_test.moc"
