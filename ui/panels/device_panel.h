#pragma once

#include "ui/controller/device_handle.h"

#include <QWidget>

namespace rackpanel::ui {

class LevelBar;
class PanelHeader;

/// One device: its header above its grid or relays.
class DevicePanel : public QWidget
{
    Q_OBJECT

public:
    using MakeBody = std::function<QWidget *(DeviceHandle &)>;

    /// The width at which every model's controls have room.
    static constexpr int naturalWidth = 610;
    /// It depends on the model and the mode alone, so a panel's place is known before it is built.
    static int heightFor(const Model &model, int width, bool folded, bool large,
                         const QFontMetrics &font);

    /// With `makeBody`, it has that instead of the usual controls, and cannot be folded.
    DevicePanel(WindowController &controller, const QString &id, const MakeBody &makeBody = {});
    ~DevicePanel() override;

    const DeviceHandle &handle() const { return m_handle; }
    PanelHeader &header() const { return *m_header; }
    /// Null unless the device had followers when the panel was made.
    LevelBar *levelBar() const { return m_levels; }
    /// Whether it no longer fits the device, and must be made anew.
    bool isOutdated() const;
    void setFolded(bool folded);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    DeviceHandle m_handle;
    PanelHeader *m_header;
    LevelBar *m_levels;
    QWidget *m_body;
};

} // namespace rackpanel::ui
