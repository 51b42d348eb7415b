#pragma once

#include <QString>

namespace rackpanel::test {

// Windows has no means to make either fault, so tests that need them are skipped there.

/// While it lives, no file can grow beyond a few bytes.
class FullDisk
{
public:
    FullDisk();
    ~FullDisk();
    Q_DISABLE_COPY_MOVE(FullDisk)

private:
    quint64 m_limit = 0;
};

/// While it lives, the folder is read-only, even to root.
class ReadOnlyFolder
{
public:
    explicit ReadOnlyFolder(QString path);
    ~ReadOnlyFolder();
    Q_DISABLE_COPY_MOVE(ReadOnlyFolder)

private:
    QString m_path;
};

} // namespace rackpanel::test
