#pragma once

#include "tests/support/scratch.h"

namespace rackpanel::test {

/// Programs that start while it lives have the library of tests/preload between them and the disk.
class PreloadedDisk
{
public:
    PreloadedDisk()
    {
        qputenv("RACKPANEL_SLOW_FLAG", m_files.path("flag").toUtf8());
        qputenv("LD_PRELOAD", PRELOAD_LIBRARY);
        qputenv("ASAN_OPTIONS", "verify_asan_link_order=0");
    }
    ~PreloadedDisk()
    {
        release();
        qunsetenv("LD_PRELOAD");
        qunsetenv("RACKPANEL_STRIKE");
    }
    Q_DISABLE_COPY_MOVE(PreloadedDisk)

    /// Each sync hangs between block() and release().
    void block() const { m_files.write("flag", {}); }
    void release() const { QFile::remove(m_files.path("flag")); }
    /// The program gets the signal at its sync or rename of that number. For signal 0 the call
    /// fails.
    static void strikeAt(int write, int signal)
    {
        qputenv("RACKPANEL_STRIKE", QByteArray::number(write) + ' ' + QByteArray::number(signal));
    }
    /// Whether a sync hangs, or the strike has come.
    bool isReached() const { return QFile::exists(m_files.path("flag.reached")); }

private:
    Scratch m_files;
};

} // namespace rackpanel::test
