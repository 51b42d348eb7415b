#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"

#include <QCheckBox>

namespace rackpanel::ui {

/// The library's groups, and room to type a new one.
QComboBox *createGroupBox(const WindowController &controller, const QString &current);

/// The fields that all preset editors share.
class PresetHeading : public QWidget
{
    Q_OBJECT

public:
    PresetHeading(WindowController &controller, const Preset &preset);

    QString name() const { return m_name->text().trimmed(); }
    /// The edit that saves `preset` with what was entered here. Pass it in with its old name. It
    /// never replaces an edit that was made outside meanwhile.
    Result<RoomEdit> editOf(Preset preset);

private:
    WindowController &m_controller;
    QLineEdit *m_name;
    ComboBox *m_shortcut;
    QComboBox *m_group;
    QCheckBox *m_confirm;
    /// The preset as it was when the editor opened.
    QByteArray m_opened;
    bool m_hasToldOfEdit = false;
};

} // namespace rackpanel::ui
