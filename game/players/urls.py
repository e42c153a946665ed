from django.urls import path

from game.players import invitation_views, views

app_name = "players"
urlpatterns = [
    path("login/", views.login, name="login"),
    path("admin/login/", views.admin_login, name="admin_login"),
    path("logout/", views.logout, name="logout"),
    path("register/", views.register, name="register"),
    path("account/", views.account, name="account"),
    path("account/password/", views.change_password, name="password"),
    path("account/delete/", views.delete_account, name="delete"),
    path("teachers/", invitation_views.teachers, name="teachers"),
    path("teachers/withdraw/<int:invitation_id>/", invitation_views.withdraw, name="withdraw"),
    path("invitation/<slug:token>/", invitation_views.invitation, name="invitation"),
]
