#pragma once

#include "core/config/rack_config.h"

namespace rackpanel {

/// How the chosen switchers appear as one Videohub: its numbers, counted from 0, and its labels.
class HubMap
{
public:
    static constexpr int unknownInput = -1;

    struct Port
    {
        QString device;
        /// The number on the device; for an input also offInput or unknownInput.
        int number = 0;
        /// As hubLabel() returns it.
        QByteArray label;
    };

    HubMap() = default;
    HubMap(const RackConfig &rack, const QStringList &devices);

    const QList<Port> &inputs() const { return m_inputs; }
    const QList<Port> &outputs() const { return m_outputs; }
    /// The hub's number for a device's input, offInput or unknownInput.
    int inputIndex(const QString &device, int input) const;
    /// The hub's numbers for a device's outputs; empty if it is not served.
    QList<int> outputIndexes(const QString &device) const;
    bool hasSameNumbers(const HubMap &other) const;

private:
    struct Range
    {
        int firstInput = 0;
        int firstOutput = 0;
        const Model *model = nullptr;
        bool operator==(const Range &) const = default;
    };

    QList<Port> m_inputs;
    QList<Port> m_outputs;
    QMap<QString, Range> m_ranges;
};

/// One line of at most 47 bytes that no known client misreads. `suffix` is never cut off.
QByteArray hubLabel(const QString &text, const QString &suffix = {});

} // namespace rackpanel
