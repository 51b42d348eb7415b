#pragma once

#include "core/config/key_ring.h"
#include "ui/setup/service_dialog.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace rackpanel::ui {

class QrView;

/// The web server's settings, and its keys.
class WebDialog : public ServiceDialog
{
    Q_OBJECT

public:
    WebDialog(WindowController &controller, QWidget *parent);

private:
    QLayout *createSettings();
    QLayout *createKeys();
    QLayout *createLink();
    WebConfig entered() const;
    void apply() override
    {
        applyThen([] {});
    }
    void applyThen(const std::function<void()> &then);
    Doubts doubts() const override { return controller().config().web.doubts; }
    void addKey();
    void removeKey();
    void showKeys();
    QString showState(const ServiceState &state) override;

    KeyRing m_ring;
    /// The fields as they were on opening, or at the last Apply.
    WebConfig m_applied;
    /// The key that was just made. Only its hash is stored, so this is the only copy.
    QString m_newKey;
    QString m_newName;
    QCheckBox *m_enabled;
    QComboBox *m_listen;
    QLineEdit *m_url;
    QTreeWidget *m_keys;
    QLineEdit *m_name;
    QComboBox *m_may;
    QPushButton *m_remove;
    QrView *m_code;
    QLineEdit *m_link;
    QPushButton *m_copy;
    PlainLabel *m_caution;
};

} // namespace rackpanel::ui
