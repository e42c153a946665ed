from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from game.science.example import village


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    return render(request, "science/page.html", {"village": village()})
