#pragma once

#include "core/storage/disk.h"

#include <QObject>

namespace rackpanel {

class Rack;

/// Keeps each good version of a rack's files. See room_versions.h.
class VersionKeeper : public QObject
{
    Q_OBJECT

public:
    explicit VersionKeeper(Rack &rack);

private:
    void keep();

    Rack &m_rack;
    std::unique_ptr<DiskQueue> m_queue;
};

} // namespace rackpanel
