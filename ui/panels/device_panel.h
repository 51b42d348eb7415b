#pragma once

#include "ui/controller/device_handle.h"

#include <QWidget>

namespace rackpanel::ui {

class LevelBar;
class MendBar;
class PanelHeader;

/// One device: its header above its grid or relays.
class DevicePanel : public QWidget
{
    Q_OBJECT

public:
    using MakeBody = std::function<QWidget *(DeviceHandle &)>;

    /// The width at which every model's controls have room.
    static int naturalWidth(Density density, const QFontMetrics &font);
    /// Does not depend on the device's state, so that panels can be laid out before they are built.
    /// A grid grows into the height of `room`, and a large matrix also keeps to it.
    static int heightFor(const Model &model, QSize room, bool folded, Density density,
                         const QFontMetrics &font);

    /// If given, `makeBody` replaces the usual controls, and the panel is neither folded nor
    /// compact.
    DevicePanel(WindowController &controller, const QString &id, const MakeBody &makeBody = {});
    ~DevicePanel() override;

    const DeviceHandle &handle() const { return m_handle; }
    PanelHeader &header() const { return *m_header; }
    /// Null unless the device had followers when the panel was made.
    LevelBar *levelBar() const { return m_levels; }
    /// Whether the panel no longer matches its device, and must be rebuilt.
    bool isOutdated() const;
    void setFolded(bool folded);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    void fit();

    DeviceHandle m_handle;
    bool m_isKeys;
    bool m_folded = false;
    PanelHeader *m_header;
    MendBar *m_mend;
    LevelBar *m_levels;
    QWidget *m_body;
};

} // namespace rackpanel::ui
