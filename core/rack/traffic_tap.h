#pragma once

#include "core/rack/rack.h"

namespace rackpanel {

/// The traffic of all of a rack's lines. Lines describe their frames only while a tap exists.
class TrafficTap : public QObject
{
    Q_OBJECT

public:
    explicit TrafficTap(Rack &rack, QObject *parent = nullptr) : QObject(parent)
    {
        const auto attach = [this, &rack] {
            for (const Line *line : rack.lines())
                connect(line, &Line::traffic, this, &TrafficTap::traffic, Qt::UniqueConnection);
        };
        connect(&rack, &Rack::devicesChanged, this, attach);
        attach();
    }

signals:
    void traffic(const rackpanel::Traffic &entry);
};

} // namespace rackpanel
