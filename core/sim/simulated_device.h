#pragma once

#include "core/base/clock.h"
#include "core/protocol/models.h"

#include <QObject>

namespace rackpanel {

/// One unit's behaviour, in bytes. Simulators do not use the codecs, so that they cannot share a
/// codec's mistakes. Timing is the business of SimulatedLine.
class SimulatedDevice : public QObject
{
    Q_OBJECT

public:
    const Model &model() const { return m_model; }
    int machine() const { return m_machine; }

    /// With its cable pulled a unit keeps working, but hears and says nothing.
    bool isPlugged() const { return m_plugged; }
    void setPlugged(bool plugged);

    /// Whether this unit can stand for `model` as well, as another level of itself.
    virtual bool adopt(const Model &model) { return &model == &m_model; }
    /// What it says to a new TCP client.
    virtual QByteArray greeting() const { return {}; }
    /// One write by the host, complete at `arrival`.
    virtual void receive(QByteArrayView bytes, Duration arrival) = 0;

signals:
    void spoke(const QByteArray &bytes);
    void changed();

protected:
    SimulatedDevice(const Model &model, int machine) : m_model(model), m_machine(machine) {}
    void say(const QByteArray &bytes);

private:
    const Model &m_model;
    int m_machine;
    bool m_plugged = true;
};

} // namespace rackpanel
