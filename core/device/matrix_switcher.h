#pragma once

#include "core/device/device.h"

namespace rackpanel {

/// One level of a switcher of any protocol. A Reading's values are inputs, or offInput.
class MatrixSwitcher final : public Device
{
    Q_OBJECT

public:
    MatrixSwitcher(const Model &model, int machine, Line &line, QObject *parent = nullptr);

    /// The code that the unit reports as its type, if its protocol has one.
    std::optional<int> machineType() const { return m_type; }
    /// Whether each input has a signal, as far as the unit has said.
    const QMap<int, bool> &inputSignals() const { return m_signals; }

    /// Gives each output its input. There may be routesPerCommand() of them, or all outputs with
    /// one input if routesAll().
    void route(const QMap<int, int> &routes, const CommandOptions &options);
    /// Reads only these outputs, of a Protocol 2000 or 3000 unit. There must be one at least.
    void readOutputs(ChannelSet outputs, const Done &done);
    bool routesAll() const { return m_codec.traits().routesAll && !model().mayHaveMoreOutputs; }
    int routesPerCommand() const { return m_takesLists ? m_codec.traits().routesPerFrame : 1; }

private:
    struct FixedJobs;
    struct LaterModelJobs;

    /// The routes, with `depth` also the type, and the next few inputs' signals.
    std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth, Occasion occasion) override;
    void hear(QByteArrayView frame) override;
    Exchange heartbeat() override;
    void forget() override;

    /// Whether these give every output the same input, and one frame can do that.
    bool isRouteToAll(const QMap<int, int> &routes) const;
    void hearRoute(const SwitcherMessage &message);
    /// Records the input that the unit has reported for these outputs.
    void take(ChannelSet outputs, int input);
    /// Reads these outputs soon, since they may have moved without a report.
    void reread(ChannelSet outputs);
    /// False for what another unit on a Protocol 3000 chain has said.
    bool isOwn(const SwitcherMessage &message) const;
    bool mayEchoWithoutActing(int output, int input) const;
    /// How many inputs a read asks for their signal.
    int signalsToRead(Depth depth, Occasion occasion) const;
    /// The outputs that a query for `output` is answered for.
    ChannelSet answeredWith(int output) const;
    /// How many frames answer one such query.
    int statusFrames() const { return m_codec.traits().queriesAllOutputs ? model().outputs : 1; }
    Exchange statusQuery(int output, int attempts) const;

    const SwitcherCodec &m_codec;
    std::optional<int> m_type;
    /// Until then, a "done" or "refused" may belong to an earlier command.
    Duration m_repliesUnclearUntil = Duration::min();

    /// Outputs that a frame has named. A job clears those that it waits for.
    ChannelSet m_stated;
    /// By output, a count of the routes sent for it and of what the unit has said about it.
    QMap<int, quint64> m_touches;
    /// Outputs whose last report was ambiguousInput.
    ChannelSet m_ambiguous;
    ChannelSet m_rereading;
    /// By output, the input that the unit's other level was last heard to have.
    QMap<int, int> m_otherLevel;
    QMap<int, bool> m_signals;
    /// Empty until it is known.
    std::optional<bool> m_answersSignalQuery;
    int m_lastSignalPolled = 0;
    bool m_takesLists = true;
    bool m_listsOutputs = true;
    bool m_refusesJointLayer = false;
    /// What the unit signed its handshake with.
    int m_address = 0;
};

} // namespace rackpanel
